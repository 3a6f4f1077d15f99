use std::borrow::Cow;
use std::cmp::Reverse;
use std::ops::Range;

use super::groups::Groups;
use super::rows::CompressedRows;
use super::weights::Weights;
use crate::bitset::{BitMatrix, Portable, words};
use crate::error::try_zeroed;
use crate::stop::{StopCondition, note_work};
use crate::{Error, Vertex, Weight};

/// Who is adjacent to whom: as lists or a matrix, whichever is smaller, or as the caller's groups.
///
/// Every method is exact in every form. But with groups, one that lists or counts a vertex's
/// neighbours takes as long as those are many, and the engines for cliques need [`Self::into_edges`].
#[derive(Debug, Clone)]
pub enum Adjacency {
    Sparse(CompressedRows),
    Dense { matrix: BitMatrix, degrees: Vec<u32> },
    Groups(Groups),
}

impl Adjacency {
    /// From a symmetric matrix with an empty diagonal.
    pub fn dense(matrix: BitMatrix) -> Self {
        let degrees = (0..matrix.len()).map(|row| words::count(matrix.row(row)) as u32).collect();
        Self::Dense { matrix, degrees }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Sparse(rows) => rows.len(),
            Self::Dense { matrix, .. } => matrix.len(),
            Self::Groups(groups) => groups.len(),
        }
    }

    pub fn groups(&self) -> Option<&Groups> {
        if let Self::Groups(groups) = self { Some(groups) } else { None }
    }

    /// The edges of `groups`, as lists or a matrix. `None` if `stop` is met first.
    pub fn of_groups(groups: &Groups, stop: &StopCondition) -> Result<Option<Self>, Error> {
        if groups.suits_matrix()? {
            Ok(groups.matrix(stop)?.map(Self::dense))
        } else {
            Ok(groups.lists(stop)?.map(Self::Sparse))
        }
    }

    /// The same graph as lists or a matrix, unless `stop` is met first.
    pub fn into_edges<'a>(
        graph: Cow<'a, Self>,
        stop: &StopCondition,
    ) -> Result<Cow<'a, Self>, Error> {
        let Some(groups) = graph.groups() else { return Ok(graph) };
        Ok(Self::of_groups(groups, stop)?.map_or(graph, Cow::Owned))
    }

    pub fn vertices(&self) -> Range<Vertex> {
        0..self.len() as Vertex
    }

    #[inline]
    pub fn degree(&self, vertex: Vertex) -> usize {
        match self {
            Self::Sparse(rows) => rows.row(vertex).len(),
            Self::Dense { degrees, .. } => degrees[vertex as usize] as usize,
            Self::Groups(groups) => groups.sorted_neighbours(vertex).len(),
        }
    }

    pub fn is_isolated(&self, vertex: Vertex) -> bool {
        match self {
            Self::Groups(groups) => groups.memberships.row(vertex).is_empty(),
            _ => self.degree(vertex) == 0,
        }
    }

    pub fn degree_sum(&self) -> usize {
        match self {
            Self::Sparse(rows) => rows.entry_count(),
            Self::Dense { degrees, .. } => degrees.iter().map(|&degree| degree as usize).sum(),
            Self::Groups(groups) => {
                let room = &mut Default::default();
                self.vertices().map(|vertex| groups.neighbours(vertex, room).len()).sum()
            }
        }
    }

    /// Twice the pairs that conflict: its edges, or for cliques the other pairs. With groups it
    /// is only an estimate.
    pub fn conflict_arcs(&self, is_clique: bool) -> usize {
        let all = self.len().saturating_mul(self.len().saturating_sub(1));
        let arcs = self.groups().map_or_else(|| self.degree_sum(), Groups::arc_bound);
        if is_clique { all - arcs } else { arcs }
    }

    /// Whether lists suit the conflicts better than a matrix.
    pub fn has_few_conflicts(&self, is_clique: bool) -> bool {
        self.conflict_arcs(is_clique) <= self.len() * (self.len() / 12).max(32)
    }

    /// The same graph as a matrix, if that is smaller than its lists.
    pub fn compacted(self) -> Result<Self, Error> {
        match self {
            Self::Sparse(rows) if 32 * rows.entry_count() >= rows.len().pow(2) => {
                Ok(Self::dense(rows.to_matrix()?))
            }
            _ => Ok(self),
        }
    }

    /// For each vertex, whether it is in `set`.
    pub fn flags(&self, set: &[Vertex]) -> Vec<bool> {
        let mut flags = vec![false; self.len()];
        set.iter().for_each(|&vertex| flags[vertex as usize] = true);
        flags
    }

    /// The subgraph on `vertices`, which are increasing, numbered from 0. `None` if `stop` is met.
    pub fn induced(
        &self,
        vertices: &[Vertex],
        stop: &StopCondition,
    ) -> Result<Option<Self>, Error> {
        let list = |vertex, list: &mut Vec<Vertex>| self.list_neighbours(vertex, list);
        Ok(CompressedRows::induced_unless(self.len(), vertices, stop, list)?.map(Self::Sparse))
    }

    /// Like [`Self::induced`], but a matrix stays one, and so do groups.
    pub fn restricted(&self, vertices: &[Vertex]) -> Result<Self, Error> {
        if let Self::Groups(groups) = self {
            return groups.restricted(vertices).map(Self::Groups);
        }
        let Self::Dense { matrix: whole, .. } = self else {
            let list = |vertex, list: &mut Vec<Vertex>| self.list_neighbours(vertex, list);
            // A small part must not cost as much as the whole, since there may be many.
            let position = |vertex| vertices.binary_search(&vertex).ok().map(|at| at as Vertex);
            let rows = vertices.iter().map(|&vertex| self.neighbours(vertex).filter_map(position));
            return if 1024 * vertices.len() < self.len() {
                CompressedRows::from_rows(rows).map(Self::Sparse)
            } else {
                CompressedRows::induced(self.len(), vertices, list).map(Self::Sparse)
            };
        };
        let mut matrix = BitMatrix::zeroed(vertices.len())?;
        for band in 0..vertices.len().div_ceil(64) {
            matrix.gather_band(Portable, whole, vertices, band);
        }
        note_work(whole.words().len());
        Ok(Self::dense(matrix))
    }

    /// `None` if `stop` is met first.
    pub fn complement(&self, stop: &StopCondition) -> Result<Option<Self>, Error> {
        let (mut matrix, mut poll) = (BitMatrix::zeroed(self.len())?, stop.poller());
        for vertex in self.vertices() {
            let row = matrix.row_mut(vertex as usize);
            words::fill(row, self.len());
            words::remove(row, vertex as usize);
            match self {
                Self::Sparse(rows) => {
                    rows.row(vertex).iter().for_each(|&v| words::remove(row, v as usize))
                }
                Self::Dense { matrix, .. } => words::subtract(row, matrix.row(vertex as usize)),
                Self::Groups(groups) => {
                    groups.mates(vertex).for_each(|v| words::remove(row, v as usize))
                }
            }
            note_work(row.len());
            if poll.has_stopped_after(row.len()) {
                return Ok(None);
            }
        }
        let degrees =
            self.vertices().map(|vertex| (self.len() - 1 - self.degree(vertex)) as u32).collect();
        Ok(Some(Self::Dense { matrix, degrees }))
    }

    /// The lists of the complement if `is_clique`, and otherwise its own. `None` if `stop` is met
    /// first.
    pub fn conflict_rows(
        &self,
        is_clique: bool,
        stop: &StopCondition,
    ) -> Result<Option<CompressedRows>, Error> {
        match self {
            _ if is_clique => self
                .complement(stop)?
                .map_or(Ok(None), |conflicts| conflicts.conflict_rows(false, stop)),
            Self::Sparse(rows) => Ok(Some(rows.clone())),
            Self::Groups(groups) => groups.lists(stop),
            Self::Dense { .. } => {
                let (mut starts, mut entries) = (vec![0], try_zeroed(self.degree_sum())?);
                let mut poll = stop.poller();
                for vertex in self.vertices() {
                    let start = starts[vertex as usize];
                    entries[start..]
                        .iter_mut()
                        .zip(self.neighbours(vertex))
                        .for_each(|(entry, other)| *entry = other);
                    starts.push(start + self.degree(vertex));
                    if poll.has_stopped_after(self.len() / 64 + self.degree(vertex)) {
                        return Ok(None);
                    }
                }
                Ok(Some(CompressedRows::from_parts(starts, entries)))
            }
        }
    }

    pub fn has_edge(&self, u: Vertex, v: Vertex) -> bool {
        note_work(1);
        match self {
            Self::Sparse(rows) => rows.row(u).binary_search(&v).is_ok(),
            Self::Dense { matrix, .. } => words::contains(matrix.row(u as usize), v as usize),
            Self::Groups(groups) => groups.has_edge(u, v),
        }
    }

    /// Says that these vertices' neighbours are about to be read.
    pub fn fetch(&self, vertices: &[Vertex]) {
        if let Self::Sparse(rows) = self {
            rows.fetch(vertices);
        }
    }

    /// In increasing order.
    pub fn neighbours(&self, vertex: Vertex) -> impl Iterator<Item = Vertex> {
        let (list, set, made): (&[Vertex], &[u64], _) = match self {
            Self::Sparse(rows) => (rows.row(vertex), &[], Vec::new()),
            Self::Dense { matrix, .. } => (&[], matrix.row(vertex as usize), Vec::new()),
            Self::Groups(groups) => (&[], &[], groups.sorted_neighbours(vertex)),
        };
        note_work(if self.groups().is_some() { made.len() } else { self.degree(vertex) });
        let in_set = words::elements(set).map(|neighbour| neighbour as Vertex);
        list.iter().copied().chain(in_set).chain(made)
    }

    /// Appends them to `list`.
    #[inline]
    pub fn list_neighbours(&self, vertex: Vertex, list: &mut Vec<Vertex>) {
        match self {
            Self::Sparse(rows) => {
                note_work(rows.row(vertex).len());
                list.extend_from_slice(rows.row(vertex));
            }
            _ => list.extend(self.neighbours(vertex)),
        }
    }

    /// Those of `vertices` that are adjacent to `vertex`, in the same order.
    pub fn neighbours_among(&self, vertex: Vertex, vertices: &[Vertex]) -> Vec<Vertex> {
        let Self::Dense { matrix, .. } = self else {
            return vertices
                .iter()
                .copied()
                .filter(|&other| self.has_edge(vertex, other))
                .collect();
        };
        // Whether a vertex is kept is as good as random, so the loop does not jump on it.
        let (row, mut kept, mut count) = (matrix.row(vertex as usize), vertices.to_vec(), 0);
        for &other in vertices {
            kept[count] = other;
            count += usize::from(words::contains(row, other as usize));
        }
        kept.truncate(count);
        kept
    }

    /// A bound that needs no search: a clique has at most one vertex more than the largest degree.
    pub fn degree_bound(&self) -> Weight {
        let degree = |vertex| {
            self.groups().map_or_else(|| self.degree(vertex), |groups| groups.degree_bound(vertex))
        };
        self.vertices().map(|vertex| degree(vertex) as Weight + 1).max().unwrap_or(0)
    }

    /// Likewise for a clique's weight.
    pub fn weight_bound(&self, weights: Weights<'_>) -> Weight {
        let Weights::Given(all) = weights else { return self.degree_bound() };
        let heaviest = all.iter().copied().max().unwrap_or(0);
        heaviest.saturating_mul(self.degree_bound()).min(all.iter().sum())
    }

    pub fn is_independent(&self, set: &[Vertex]) -> bool {
        if let Self::Groups(groups) = self {
            return groups.is_independent(set);
        }
        let is_member = self.flags(set);
        set.iter().all(|&vertex| self.neighbours(vertex).all(|other| !is_member[other as usize]))
    }

    /// Whether `set` has no vertex twice, and every two are adjacent.
    pub fn is_clique(&self, set: &[Vertex]) -> bool {
        let Self::Dense { matrix, .. } = self else {
            return set
                .iter()
                .enumerate()
                .all(|(index, &u)| set[..index].iter().all(|&v| self.has_edge(u, v)));
        };
        let members = bits_of(set, matrix);
        set.iter().all(|&vertex| {
            words::count_common(matrix.row(vertex as usize), &members) + 1 == set.len()
        })
    }

    /// Grows `clique` to a maximal one, greedily by degree, so that even a search that was stopped
    /// at once has something to show.
    pub fn extend_clique(&self, mut clique: Vec<Vertex>) -> Vec<Vertex> {
        if clique.is_empty() {
            clique.extend(self.vertices().min_by_key(|&vertex| Reverse(self.degree(vertex))));
        }
        let Some(&first) = clique.first() else { return clique };
        let mut candidates: Vec<Vertex> = self.neighbours(first).collect();
        if let Self::Dense { matrix, .. } = self {
            let mut allowed = bits_of(&candidates, matrix);
            clique
                .iter()
                .for_each(|&member| words::intersect(&mut allowed, matrix.row(member as usize)));
            candidates.sort_by_key(|&candidate| self.degree(candidate));
            for candidate in candidates.into_iter().rev() {
                if words::contains(&allowed, candidate as usize) {
                    clique.push(candidate);
                    words::intersect(&mut allowed, matrix.row(candidate as usize));
                }
            }
            return clique;
        }
        for &member in &clique[1..] {
            candidates.retain(|&candidate| self.has_edge(member, candidate));
        }
        candidates.sort_by_key(|&candidate| self.degree(candidate));
        while let Some(member) = candidates.pop() {
            clique.push(member);
            candidates.retain(|&candidate| self.has_edge(member, candidate));
        }
        clique
    }
}

/// `set` as a row of `matrix`.
fn bits_of(set: &[Vertex], matrix: &BitMatrix) -> Vec<u64> {
    let mut bits = vec![0; matrix.width()];
    set.iter().for_each(|&vertex| words::insert(&mut bits, vertex as usize));
    bits
}
