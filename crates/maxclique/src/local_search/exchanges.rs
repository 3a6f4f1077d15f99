//! An independent set for a local search to change. It knows what each vertex would gain by joining
//! it, can take changes back, and remembers the best that it has been.

use crate::graph::{Conflicts, Marks, NeighbourList};
use crate::{Vertex, Weight};

/// The outsider to force in is the best of so many.
const TOURNAMENTS: [u64; 4] = [4, 8, 16, 32];

/// Those come from this many consecutive vertices for a while, which then stay in the cache.
const BLOCK: usize = 4096;

/// How a vertex stands to the members that it is next to, which are its **blockers**.
#[derive(Clone, Copy)]
pub struct Standing {
    /// Its weight less theirs.
    pub gain: i64,
    pub blockers: u32,
    /// The sum of their numbers, which names the blocker if there is just one.
    pub blocker_sum: Vertex,
}

pub struct Exchanges<'a> {
    pub graph: Conflicts<'a>,
    pub weights: &'a [Weight],
    pub standings: Vec<Standing>,
    pub is_member: Vec<bool>,
    pub weight: Weight,
    /// The vertices that have joined or left since the last [`Self::keep`] or [`Self::undo`].
    pub changes: Vec<Vertex>,
    /// The outsiders that a removal has left with a gain, or with one blocker.
    pub promising: Vec<Vertex>,
    is_promising: Vec<bool>,
    /// The best set that it has kept since [`Self::move_to`], and the vertices that may have
    /// changed since.
    is_in_best: Vec<bool>,
    pub best_weight: Weight,
    drifted: Vec<Vertex>,
    has_drifted: Marks,
    block_start: usize,
    pub random: fastrand::Rng,
    room: NeighbourList,
    pub work: u64,
}

impl<'a> Exchanges<'a> {
    /// It starts empty.
    pub fn new(graph: Conflicts<'a>, weights: &'a [Weight], seed: u64) -> Self {
        let alone =
            |&weight: &Weight| Standing { gain: weight as i64, blockers: 0, blocker_sum: 0 };
        Self {
            graph,
            weights,
            standings: weights.iter().map(alone).collect(),
            is_member: vec![false; graph.len()],
            weight: 0,
            changes: Vec::new(),
            promising: Vec::new(),
            is_promising: vec![false; graph.len()],
            is_in_best: Vec::new(),
            best_weight: 0,
            drifted: Vec::new(),
            has_drifted: Marks::default(),
            block_start: 0,
            random: fastrand::Rng::with_seed(seed),
            room: NeighbourList::default(),
            work: 0,
        }
    }

    /// The number of vertices of the graph.
    pub fn len(&self) -> usize {
        self.is_member.len()
    }

    /// `set` is independent.
    pub fn move_to(&mut self, set: &[Vertex]) {
        self.is_in_best = vec![false; self.len()];
        set.iter().for_each(|&vertex| self.is_in_best[vertex as usize] = true);
        for vertex in 0..self.len() {
            if self.is_in_best[vertex] != self.is_member[vertex] {
                self.flip(vertex as Vertex);
            }
        }
        self.drifted.clear();
        self.has_drifted.clear(self.len());
        self.best_weight = self.weight;
        self.work += 4 * self.len() as u64;
    }

    pub fn members(&self) -> Vec<Vertex> {
        (0..self.len() as Vertex).filter(|&vertex| self.is_member[vertex as usize]).collect()
    }

    pub fn best(&self) -> Vec<Vertex> {
        (0..self.len() as Vertex).filter(|&vertex| self.is_in_best[vertex as usize]).collect()
    }

    /// Of a few at random, the one that loses least for its weight.
    pub fn choose_outsider(&mut self) -> Option<Vertex> {
        let (len, tournament) = (self.len(), TOURNAMENTS[self.random.usize(..TOURNAMENTS.len())]);
        self.work += 100 + 10 * tournament;
        self.block_start = (self.block_start + 4) % len;
        let entrants =
            (0..tournament).map(|_| self.block_start + self.random.usize(..len.min(BLOCK)));
        let wrapped = entrants.map(|vertex| if vertex < len { vertex } else { vertex - len });
        let ratio = |vertex: usize| {
            (self.standings[vertex].gain as f64 / self.weights[vertex] as f64, vertex as Vertex)
        };
        let outsiders = wrapped.filter(|&vertex| !self.is_member[vertex]);
        outsiders.map(ratio).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, vertex)| vertex)
    }

    /// Has a member leave, or an outsider join, whatever that conflicts with. It is not recorded.
    fn flip(&mut self, vertex: Vertex) {
        let (is_member, row) =
            (&mut self.is_member[vertex as usize], self.graph.neighbours(vertex, &mut self.room));
        *is_member = !*is_member;
        let sign: i32 = if *is_member { 1 } else { -1 };
        let weight = i64::from(sign) * self.weights[vertex as usize] as i64;
        let number = vertex.wrapping_mul(sign as u32);
        self.weight = self.weight.wrapping_add_signed(weight);
        let standings = &mut self.standings[..];
        for &other in row {
            let standing = &mut standings[other as usize];
            standing.gain -= weight;
            standing.blockers = standing.blockers.wrapping_add_signed(sign);
            standing.blocker_sum = standing.blocker_sum.wrapping_add(number);
        }
        self.work += 20 + self.graph.work_of_listing(row);
    }

    /// Has an outsider join, and its blockers leave.
    pub fn push_in(&mut self, vertex: Vertex) {
        self.flip(vertex);
        self.changes.push(vertex);
        let first = self.changes.len();
        match self.standings[vertex as usize] {
            Standing { blockers: 0, .. } => {}
            Standing { blockers: 1, blocker_sum, .. } => self.changes.push(blocker_sum),
            Standing { blockers, .. } => {
                let row = self.graph.neighbours(vertex, &mut self.room);
                let members = row.iter().filter(|&&other| self.is_member[other as usize]);
                self.changes.extend(members.take(blockers as usize));
                self.work += self.graph.work_of_listing(row) / 2;
            }
        }
        (first..self.changes.len()).for_each(|index| self.remove(self.changes[index]));
    }

    fn remove(&mut self, member: Vertex) {
        let (weight, row) =
            (self.weights[member as usize], self.graph.neighbours(member, &mut self.room));
        self.is_member[member as usize] = false;
        self.weight -= weight;
        let standings = &mut self.standings[..];
        for &other in row {
            let standing = &mut standings[other as usize];
            standing.gain += weight as i64;
            standing.blockers -= 1;
            standing.blocker_sum = standing.blocker_sum.wrapping_sub(member);
            if (standing.gain > 0 || standing.blockers <= 1)
                && !std::mem::replace(&mut self.is_promising[other as usize], true)
            {
                self.promising.push(other);
            }
        }
        self.work += 30 + row.len() as u64 + self.graph.work_of_listing(row);
    }

    pub fn take_promising(&mut self) -> Option<Vertex> {
        self.promising.pop().inspect(|&vertex| self.is_promising[vertex as usize] = false)
    }

    pub fn keep(&mut self) {
        self.drifted
            .extend(self.changes.drain(..).filter(|&vertex| self.has_drifted.insert(vertex)));
        if self.weight > self.best_weight {
            self.best_weight = self.weight;
            for vertex in self.drifted.drain(..) {
                self.is_in_best[vertex as usize] = self.is_member[vertex as usize];
            }
            self.has_drifted.clear(self.len());
        }
    }

    pub fn undo(&mut self) {
        let mut changes = std::mem::take(&mut self.changes);
        changes.sort_unstable();
        for flips in changes.chunk_by(|a, b| a == b).filter(|flips| flips.len() % 2 == 1) {
            self.flip(flips[0]);
        }
        self.work += 10 * changes.len() as u64;
        changes.clear();
        self.changes = changes;
    }
}
