//! Unit propagation over colour classes, and its proof.
//!
//! Assume a vertex, drop what conflicts with it, and assume any member that is the last of its class. If a class
//! empties, no set has the vertex and a member of each class that led there. So that **group** of `m` classes and a
//! vertex has at most `m` in the set.
//!
//! An assumed vertex is in a clique with the members that it drops from a class. Add up those cliques, each once for
//! every path from its class to the empty one. The classes themselves then bring every coefficient to the largest, and
//! the limit is one short of `m + 1` times that.

use maxclique::internals::{Submatrix, words};

use crate::derivation::Derivation;
use crate::part::Part;
use crate::{Error, Vertex, Weight};

/// The paths can double with each class.
const MAX_PATHS: u64 = 1 << 40;

/// Each takes a pass over all the members.
const MAX_ASSUMPTIONS: usize = 64;

/// Stands for the class of the vertex that is assumed first.
const NO_CLASS: usize = usize::MAX;

#[derive(Clone)]
pub struct Class {
    pub members: Vec<Vertex>,
    pub weight: Weight,
    /// The vertices that conflict with every member.
    pub fitting: Vec<u64>,
}

impl Class {
    pub fn new(members: &[Vertex], weight: Weight, matrix: &Submatrix) -> Self {
        let mut class =
            Self { members: Vec::new(), weight, fitting: vec![u64::MAX; matrix.width()] };
        members.iter().for_each(|&vertex| class.add(vertex, matrix));
        class
    }

    pub fn fits(&self, vertex: Vertex) -> bool {
        words::contains(&self.fitting, vertex as usize)
    }

    pub fn add(&mut self, vertex: Vertex, matrix: &Submatrix) {
        self.members.push(vertex);
        words::intersect(&mut self.fitting, matrix.conflicts.row(vertex as usize));
    }
}

pub struct Group {
    vertex: Vertex,
    paths_from_vertex: u64,
    classes: Vec<GroupClass>,
}

struct GroupClass {
    index: usize,
    /// Each after the assumed vertex that drops it, if any does. Those of one such vertex are together.
    members: Vec<(Option<Vertex>, Vertex)>,
    paths: u64,
}

impl Group {
    /// It uses only classes that have weight, and that `vertex` does not fit.
    pub fn find(
        vertex: Vertex,
        classes: &[Class],
        matrix: &Submatrix,
        work: &mut u64,
    ) -> Option<Self> {
        let is_usable = |index: usize| classes[index].weight > 0 && !classes[index].fits(vertex);
        let usable = (0..classes.len()).filter(|&index| is_usable(index));
        let mut live: Vec<(usize, Vertex)> = usable
            .flat_map(|index| classes[index].members.iter().map(move |&member| (index, member)))
            .collect();
        let mut counts: Vec<usize> = classes.iter().map(|class| class.members.len()).collect();
        // Each assumption comes with its class, and each dropped member with its class and its assumption.
        let (mut assumed, mut dropped) = (vec![(NO_CLASS, vertex)], Vec::new());
        let mut singletons = (0..classes.len())
            .filter(|&index| classes[index].members.len() == 1 && is_usable(index));
        for step in 0..MAX_ASSUMPTIONS {
            if step == assumed.len() {
                assumed.push(singletons.next().map(|index| (index, classes[index].members[0]))?);
            }
            let (conflicts, dropped_before) =
                (matrix.conflicts.row(assumed[step].1 as usize), dropped.len());
            *work += 20 + 4 * live.len() as u64;
            let mut emptied = None;
            live.retain(|&(class, member)| {
                let is_dropped = words::contains(conflicts, member as usize);
                if is_dropped {
                    dropped.push((class, member, step));
                    counts[class] -= 1;
                    emptied = emptied.or((counts[class] == 0).then_some(class));
                }
                !is_dropped
            });
            if let Some(emptied) = emptied {
                return Self::explain(emptied, &assumed[..=step], &dropped);
            }
            for same in dropped[dropped_before..].chunk_by(|a, b| a.0 == b.0) {
                if counts[same[0].0] == 1 {
                    assumed.push(live[live.partition_point(|&(class, _)| class < same[0].0)]);
                }
            }
        }
        None
    }

    fn explain(
        emptied: usize,
        assumed: &[(usize, Vertex)],
        dropped: &[(usize, Vertex, usize)],
    ) -> Option<Self> {
        let (mut paths, mut classes) = (vec![0; assumed.len()], Vec::new());
        for step in (1..=assumed.len()).rev() {
            let (index, last, own_paths) = match assumed.get(step) {
                Some(&(class, member)) => (class, Some((None, member)), paths[step]),
                None => (emptied, None, 1),
            };
            if own_paths == 0 {
                continue;
            }
            let own: Vec<_> = dropped.iter().filter(|&&(class, ..)| class == index).collect();
            own.chunk_by(|a, b| a.2 == b.2).for_each(|same| paths[same[0].2] += own_paths);
            let members = own.iter().map(|&&(_, member, cause)| (Some(assumed[cause].1), member));
            classes.push(GroupClass {
                index,
                members: members.chain(last).collect(),
                paths: own_paths,
            });
            if own_paths > MAX_PATHS {
                return None;
            }
        }
        Some(Self { vertex: assumed[0].1, paths_from_vertex: paths[0], classes })
    }

    /// Their places among the classes that it was found in.
    pub fn classes(&self) -> impl Iterator<Item = usize> {
        self.classes.iter().map(|class| class.index)
    }

    /// Proves that the set has no more of its vertices than it has classes.
    pub fn push(&self, part: &Part, proof: &mut Derivation<'_>) -> Result<(), Error> {
        let most =
            self.classes.iter().map(|class| class.paths).fold(self.paths_from_vertex, u64::max);
        proof.push_sum(&self.classes, |proof, class| {
            let by_cause =
                class.members.chunk_by(|a, b| a.0 == b.0).filter(|same| same[0].0.is_some());
            proof.push_sum(by_cause, |proof, same| {
                part.push_clique(same.iter().map(|&(_, member)| member).chain(same[0].0), proof)
            })?;
            proof.multiply(class.paths);
            if class.paths < most {
                part.push_clique(class.members.iter().map(|&(_, member)| member), proof)?;
                proof.multiply(most - class.paths);
                proof.add();
            }
            Ok(())
        })?;
        if self.paths_from_vertex < most {
            proof.push_upper_limit(part.variable(self.vertex));
            proof.multiply(most - self.paths_from_vertex);
            proof.add();
        }
        proof.divide(most);
        Ok(())
    }
}
