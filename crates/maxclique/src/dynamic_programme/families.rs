//! Families of sets that share their parts, as in a decision diagram. A family of any size is one
//! node.

use std::ops::ControlFlow;

use num_bigint::BigUint;

use crate::Vertex;
use crate::stop::Poller;

/// The number of a node. It refers only to earlier ones.
pub type Family = u32;

/// The family that has just the empty set.
pub const EMPTY_SET: Family = 0;

/// So many nodes take 400 MB. There is never room for twice as many.
pub const MOST_FAMILIES: usize = 1 << 25;

#[derive(Clone, Copy)]
pub enum Node {
    EmptySet,
    /// Each set of the family, with the vertex added.
    With(Family, Vertex),
    /// Each set of one, together with each of the other.
    Product(Family, Family),
    /// The sets of both, which have none in common.
    Union(Family, Family),
    /// So many sets, of which no more is known. The low half comes first.
    Counted([u32; 2]),
}

impl Node {
    fn with_parts(self, new: impl Fn(Family) -> Family) -> Self {
        match self {
            Self::EmptySet | Self::Counted(_) => self,
            Self::With(rest, vertex) => Self::With(new(rest), vertex),
            Self::Product(first, second) => Self::Product(new(first), new(second)),
            Self::Union(first, second) => Self::Union(new(first), new(second)),
        }
    }

    fn parts(self) -> impl Iterator<Item = usize> {
        let (parts, len) = match self {
            Self::EmptySet | Self::Counted(_) => ([0, 0], 0),
            Self::With(rest, _) => ([rest, 0], 1),
            Self::Product(first, second) | Self::Union(first, second) => ([first, second], 2),
        };
        parts.into_iter().take(len).map(|part| part as usize)
    }
}

pub struct Families {
    nodes: Vec<Node>,
}

impl Default for Families {
    fn default() -> Self {
        Self { nodes: vec![Node::EmptySet] }
    }
}

impl Families {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Makes room for `more` nodes, if there is memory for them.
    pub fn reserve(&mut self, more: usize) -> Option<()> {
        (self.len() + more < 2 * MOST_FAMILIES).then_some(())?;
        self.nodes.try_reserve(more).ok()
    }

    #[inline]
    pub fn add(&mut self, node: Node) -> Family {
        match node {
            Node::Product(EMPTY_SET, other) | Node::Product(other, EMPTY_SET) => other,
            _ => {
                self.nodes.push(node);
                self.nodes.len() as Family - 1
            }
        }
    }

    /// Takes in `others`, and returns what gives their new numbers. `None` if there is no memory.
    pub fn append(&mut self, others: Self) -> Option<impl Fn(Family) -> Family + use<>> {
        self.reserve(others.len())?;
        let offset = self.len() as Family - 1;
        let renumber = move |family| if family == EMPTY_SET { EMPTY_SET } else { family + offset };
        self.nodes.extend(others.nodes[1..].iter().map(|node| node.with_parts(renumber)));
        Some(renumber)
    }

    pub fn rename(&mut self, names: &[Vertex]) {
        for node in &mut self.nodes {
            if let Node::With(_, vertex) = node {
                *vertex = names[*vertex as usize];
            }
        }
    }

    /// Drops the nodes that no family of `kept` needs, and returns the new number of each other.
    pub fn keep_only(&mut self, kept: impl IntoIterator<Item = Family>) -> Vec<Family> {
        const NEEDED: Family = Family::MAX;
        let mut numbers = vec![EMPTY_SET; self.len()];
        kept.into_iter().for_each(|family| numbers[family as usize] = NEEDED);
        for index in (1..self.len()).rev() {
            if numbers[index] == NEEDED {
                self.nodes[index].parts().for_each(|part| numbers[part] = NEEDED);
            }
        }
        numbers[0] = EMPTY_SET;
        let mut len = 1;
        for index in 1..self.len() {
            if numbers[index] == NEEDED {
                self.nodes[len] = self.nodes[index].with_parts(|part| numbers[part as usize]);
                numbers[index] = len as Family;
                len += 1;
            }
        }
        self.nodes.truncate(len);
        numbers
    }

    /// For each family, the greatest sum of `values` over the vertices of one of its sets. `None`
    /// if there is no memory for that.
    pub fn greatest_sums(&self, values: &[i128]) -> Option<Vec<i128>> {
        let mut sums = Vec::<i128>::new();
        sums.try_reserve(self.len()).ok()?;
        for &node in &self.nodes {
            sums.push(match node {
                Node::EmptySet | Node::Counted(_) => 0,
                Node::With(rest, vertex) => sums[rest as usize] + values[vertex as usize],
                Node::Product(first, second) => sums[first as usize] + sums[second as usize],
                Node::Union(first, second) => sums[first as usize].max(sums[second as usize]),
            });
        }
        Some(sums)
    }

    /// How many sets each of `families` has. `None` if `poll` says to stop.
    pub fn count(&self, families: &[Family], poll: &mut Poller<'_>) -> Option<Vec<BigUint>> {
        // A long graph has long counts, so each is dropped after its last use.
        let mut last_use = vec![0; self.len()];
        for (index, node) in self.nodes.iter().enumerate() {
            node.parts().for_each(|part| last_use[part] = index);
        }
        families.iter().for_each(|&family| last_use[family as usize] = usize::MAX);
        let mut counts = Vec::<BigUint>::with_capacity(self.len());
        for (index, &node) in self.nodes.iter().enumerate() {
            let of = |family: Family| &counts[family as usize];
            let count = match node {
                Node::EmptySet => 1_u8.into(),
                Node::Counted(halves) => BigUint::from_slice(&halves),
                Node::With(rest, _) => of(rest).clone(),
                Node::Product(first, second) => of(first) * of(second),
                Node::Union(first, second) => of(first) + of(second),
            };
            (!poll.has_stopped_after(20 + count.bits() as usize / 16)).then_some(())?;
            counts.push(count);
            for part in node.parts().filter(|&part| last_use[part] == index) {
                counts[part] = BigUint::ZERO;
            }
        }
        Some(families.iter().map(|&family| counts[family as usize].clone()).collect())
    }

    /// Calls `visit` with each set of `family`.
    pub fn for_each<Break>(
        &self,
        family: Family,
        mut visit: impl FnMut(&[Vertex]) -> ControlFlow<Break>,
    ) -> ControlFlow<Break> {
        // The families that the set still needs a part from are a linked list, so that each union
        // can come back to the list that it saw.
        let mut links: Vec<(Family, Option<usize>)> = vec![(family, None)];
        let (mut set, mut resumptions) = (Vec::new(), vec![(0, 0)]);
        while let Some((link, set_len)) = resumptions.pop() {
            set.truncate(set_len);
            links.truncate(link + 1);
            let (mut family, mut rest) = links[link];
            loop {
                match self.nodes[family as usize] {
                    Node::EmptySet | Node::Counted(_) => match rest {
                        Some(link) => (family, rest) = links[link],
                        None => break,
                    },
                    Node::With(others, vertex) => {
                        set.push(vertex);
                        family = others;
                    }
                    Node::Product(first, second) => {
                        links.push((second, rest));
                        (family, rest) = (first, Some(links.len() - 1));
                    }
                    Node::Union(first, second) => {
                        links.push((second, rest));
                        resumptions.push((links.len() - 1, set.len()));
                        family = first;
                    }
                }
            }
            visit(&set)?;
        }
        ControlFlow::Continue(())
    }
}
