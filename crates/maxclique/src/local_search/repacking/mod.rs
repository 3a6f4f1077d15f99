//! Local search on groups: empty a region of them, and pack it anew by an exact search.
//!
//! With a price on each group, a set weighs the sum of all prices less its **losses**. A member loses
//! what its groups cost beyond its weight, and an empty group loses its price. At the prices of the
//! linear programme no loss is negative, and those of a good set are small. So few vertices can be
//! part of a better packing of a region, and the search for one is short.
//!
//! Each step bans one member, so that the packing has to change, and accepts a greater loss as
//! simulated annealing does. The prices only guide it, and the sets are valid whatever they are.

mod region;

use crate::graph::{CompressedRows, Group, Groups};
use crate::{Vertex, Weight};
use region::{Candidate, MOST_GROUPS, Region};

const NOBODY: Vertex = Vertex::MAX;
const OUTSIDE: u8 = u8::MAX;

/// A region grows while its search takes fewer steps than this, and otherwise shrinks.
const USUAL_STEPS: u64 = 20_000;
const LEAST_GROUPS: f64 = 6.0;

/// What some prices make of each vertex.
pub struct Losses {
    prices: Vec<f64>,
    of_vertices: Vec<f64>,
    /// For each group, the vertices whose first group it is, by rising loss.
    by_first_group: CompressedRows,
}

impl Losses {
    /// It raises `prices` until no vertex has a profit.
    pub fn new(groups: &Groups, weights: &[Weight], prices: &[f64]) -> Self {
        let mut prices = prices.to_vec();
        let loss = |prices: &[f64], own: &[Group], weight: Weight| {
            own.iter().map(|&group| prices[group as usize]).sum::<f64>() - weight as f64
        };
        let vertices = || groups.memberships.rows().zip(weights);
        for (own, &weight) in vertices() {
            let rise = -loss(&prices, own, weight) / own.len() as f64;
            own.iter().filter(|_| rise > 0.0).for_each(|&group| prices[group as usize] += rise);
        }
        let of_vertices: Vec<f64> =
            vertices().map(|(own, &weight)| loss(&prices, own, weight).max(0.0)).collect();
        let mut firsts = CompressedRows::default();
        groups.memberships.rows().for_each(|own| firsts.push_row(own.first().copied()));
        let (mut by_first_group, mut keyed) = (CompressedRows::default(), Vec::new());
        for row in firsts.transposed(groups.count()).rows() {
            // Positive floats are in the order of their bits.
            keyed
                .extend(row.iter().map(|&vertex| (of_vertices[vertex as usize].to_bits(), vertex)));
            keyed.sort_unstable();
            by_first_group.push_row(keyed.drain(..).map(|(_, vertex)| vertex));
        }
        Self { prices, of_vertices, by_first_group }
    }
}

pub struct Repacking<'a> {
    groups: &'a Groups,
    weights: &'a [Weight],
    /// The member that has each group.
    owners: Vec<Vertex>,
    /// The vertices that are in no group, and so in every best set.
    loners: Vec<Vertex>,
    pub weight: Weight,
    /// The groups of the present region, and each group's place among them.
    freed: Vec<Group>,
    places: Vec<u8>,
    released: Vec<Vertex>,
    region: Region,
    region_size: f64,
    random: fastrand::Rng,
    pub work: u64,
}

impl<'a> Repacking<'a> {
    /// There has to be a group.
    pub fn new(groups: &'a Groups, weights: &'a [Weight], seed: u64) -> Self {
        let is_loner = |&vertex: &Vertex| groups.memberships.row(vertex).is_empty();
        Self {
            groups,
            weights,
            owners: vec![NOBODY; groups.count()],
            loners: (0..groups.len() as Vertex).filter(is_loner).collect(),
            weight: 0,
            freed: Vec::new(),
            places: vec![OUTSIDE; groups.count()],
            released: Vec::new(),
            region: Region::default(),
            region_size: 2.0 * LEAST_GROUPS,
            random: fastrand::Rng::with_seed(seed),
            work: 0,
        }
    }

    pub fn move_to(&mut self, set: &[Vertex]) {
        self.owners.fill(NOBODY);
        set.iter().for_each(|&vertex| self.set_owner(vertex, vertex));
        self.weight = self.set().iter().map(|&vertex| self.weights[vertex as usize]).sum();
    }

    pub fn set(&self) -> Vec<Vertex> {
        let owned = self.owners.iter().zip(0..).filter(|&(&owner, _)| owner != NOBODY);
        let once_each =
            owned.filter(|&(&owner, group)| self.groups.memberships.row(owner)[0] == group);
        once_each.map(|(&owner, _)| owner).chain(self.loners.iter().copied()).collect()
    }

    /// The set's losses for each of its members, which is the scale of a temperature.
    pub fn mean_loss(&self, losses: &Losses) -> f64 {
        let of_loners: Weight =
            self.loners.iter().map(|&vertex| self.weights[vertex as usize]).sum();
        let total = losses.prices.iter().sum::<f64>() - (self.weight - of_loners) as f64;
        total.max(0.0) / (self.set().len() - self.loners.len()).max(1) as f64
    }

    /// Packs one region anew. A loss greater by `temperature` is accepted with a chance of 1/e.
    pub fn step(&mut self, losses: &Losses, temperature: f64) {
        self.choose_region(losses);
        let empty = self.freed.iter().filter(|&&group| self.owners[group as usize] == NOBODY);
        let present_loss = empty.map(|&group| losses.prices[group as usize]).sum::<f64>()
            + self.released.iter().map(|&vertex| losses.of_vertices[vertex as usize]).sum::<f64>();
        let budget = present_loss - temperature * (1.0 - self.random.f64()).ln();
        self.list_candidates(losses, budget);
        let prices = self.freed.iter().map(|&group| losses.prices[group as usize]);
        if let Some(packing) = self.region.pack(prices, budget, 4 * USUAL_STEPS) {
            for vertex in std::mem::take(&mut self.released) {
                self.set_owner(vertex, NOBODY);
                self.weight -= self.weights[vertex as usize];
            }
            for vertex in packing {
                self.set_owner(vertex, vertex);
                self.weight += self.weights[vertex as usize];
            }
        }
        self.work += 500 + 3 * self.region.steps;
        let growth = if self.region.steps < USUAL_STEPS { 1.005 } else { 0.98 };
        self.region_size = (self.region_size * growth).clamp(LEAST_GROUPS, MOST_GROUPS as f64);
    }

    fn set_owner(&mut self, vertex: Vertex, owner: Vertex) {
        self.groups
            .memberships
            .row(vertex)
            .iter()
            .for_each(|&group| self.owners[group as usize] = owner);
    }

    /// It grows from a random group, by the groups of vertices that have a small loss.
    fn choose_region(&mut self, losses: &Losses) {
        self.freed.drain(..).for_each(|group| self.places[group as usize] = OUTSIDE);
        self.released.clear();
        let first = self.random.u32(..self.groups.count() as Group);
        self.free(first);
        for _ in 0..2 * self.region_size as usize {
            if self.freed.is_empty() || self.freed.len() as f64 >= self.region_size {
                break;
            }
            // The earlier groups are the likelier, which keeps the region compact.
            let place =
                self.random.usize(..self.freed.len()).min(self.random.usize(..self.freed.len()));
            let members = self.groups.members.row(self.freed[place]);
            let sample =
                (0..members.len().isqrt()).map(|_| members[self.random.usize(..members.len())]);
            let Some(link) =
                sample.min_by_key(|&vertex| losses.of_vertices[vertex as usize].to_bits())
            else {
                break;
            };
            let groups = self.groups.memberships.row(link);
            groups.iter().take(MOST_GROUPS).for_each(|&group| self.free(group));
            self.work += 50 + 10 * (members.len().isqrt() + groups.len().min(MOST_GROUPS)) as u64;
        }
    }

    /// Adds `group` to the region, with the other groups of its owner, if there is room.
    fn free(&mut self, group: Group) {
        let (owner, alone) = (self.owners[group as usize], [group]);
        let added = if owner == NOBODY { &alone } else { self.groups.memberships.row(owner) };
        if self.places[group as usize] != OUTSIDE || self.freed.len() + added.len() > MOST_GROUPS {
            return;
        }
        self.released.extend((owner != NOBODY).then_some(owner));
        for &group in added {
            self.places[group as usize] = self.freed.len() as u8;
            self.freed.push(group);
        }
    }

    /// The vertices that lie within the region and lose less than `budget`, but for the banned one.
    fn list_candidates(&mut self, losses: &Losses, budget: f64) {
        let banned = self.released.first().copied();
        self.region.candidates.clear();
        for &vertex in self.freed.iter().flat_map(|&group| {
            let by_loss = losses.by_first_group.row(group);
            by_loss.iter().take_while(|&&vertex| losses.of_vertices[vertex as usize] < budget)
        }) {
            let own = self.groups.memberships.row(vertex);
            let groups = own.iter().try_fold(0, |set, &group| match self.places[group as usize] {
                OUTSIDE => None,
                place => Some(set | 1 << place),
            });
            if let Some(groups) = groups.filter(|_| Some(vertex) != banned) {
                let loss = losses.of_vertices[vertex as usize];
                self.region.candidates.push(Candidate {
                    groups,
                    loss,
                    share: loss / own.len() as f64,
                    vertex,
                });
            }
            self.work += 15;
        }
    }
}
