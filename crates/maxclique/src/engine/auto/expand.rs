//! What happens at one node of the upper tree, and when each technique is worth its cost.

use super::domination::Domination;
use super::effort::{Mesh, Patience, Yield};
use super::ordering::SmallestLast;
use super::partition::Partition;
use super::propagation::Classes;
use super::sieve::{self, Limits, Sieve, Verdict};
use super::symmetry::Symmetry;
use super::tight::TightSearch;
use super::{Auto, MAX_EXAMINED};
use crate::Weight;
use crate::bitset::{Backend, BitMatrix, with_line, words};
use crate::engine::Subproblem;
use crate::engine::layer::Layers;
use crate::engine::path::{Branch, Kind, Path};

/// The search cannot pause during a sifting, and loses it if it gives up.
const MAX_SIFTING_WORK: u64 = 2_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Expansion {
    /// The node's chosen vertices beat the floor.
    Clique,
    /// The node has been given its branches, if it needs any.
    Done,
}

pub struct Expander<'a, B: Backend> {
    engine: &'a Auto<'a, B>,
    pub path: Path,
    pub layers: Layers<'a>,
    /// The current node's layer.
    layer: usize,
    rows: Vec<u32>,
    core_rows: Vec<u32>,
    branches: Vec<Branch>,
    domination: Domination,
    domination_patience: Patience,
    domination_yield: Yield,
    partition_patience: Patience,
    /// Whether the current node is in the order of the partition.
    is_by_partition: bool,
    smallest_last: SmallestLast,
    classes: Classes,
    sieve: Sieve<B>,
    mesh: Mesh,
    /// For each distance, whether the path's node there was sifted.
    sifted: Vec<bool>,
    symmetry: Symmetry,
    /// Nodes up to this distance from the root are looked at for symmetry.
    symmetric_distance: usize,
    tight: TightSearch,
    nodes: u64,
    work: u64,
}

impl<'a, B: Backend> Expander<'a, B> {
    pub fn new(engine: &'a Auto<'a, B>) -> Self {
        Self {
            engine,
            path: Path::new(),
            layers: Layers::new(&engine.whole),
            layer: 0,
            rows: Vec::new(),
            core_rows: Vec::new(),
            branches: Vec::new(),
            domination: Domination::default(),
            domination_patience: Patience::default(),
            domination_yield: Yield::default(),
            is_by_partition: false,
            partition_patience: Patience::default(),
            smallest_last: SmallestLast::default(),
            classes: Classes::default(),
            sieve: Sieve::new(engine.backend),
            mesh: if engine.techniques.is_forced { Mesh::FINE } else { Mesh::new(engine.density) },
            sifted: Vec::new(),
            symmetry: Symmetry::default(),
            symmetric_distance: 0,
            tight: TightSearch::default(),
            nodes: 0,
            work: 0,
        }
    }

    pub fn nodes(&self) -> u64 {
        self.nodes + self.sieve.nodes
    }

    pub fn work(&self) -> u64 {
        let bounds = self.classes.work + self.sieve.work + self.tight.work;
        self.work + bounds + self.domination.work + self.symmetry.work
    }

    pub fn start(&mut self, subproblem: &Subproblem) {
        let Auto { rows: numbering, sparse, .. } = self.engine;
        let core = sparse.as_ref().map(|root| &root.core);
        let Self { rows, core_rows, layers, path, .. } = self;
        self.work += super::core::start(core, numbering, subproblem, rows, core_rows, layers, path);
        self.symmetric_distance = subproblem.location.len();
        self.sifted.clear();
    }

    /// Expands the current node, which is in `layer`.
    pub fn expand(&mut self, layer: usize, floor: Weight) -> Expansion {
        self.layer = layer;
        let floor = floor.max(self.path.floor());
        let distance = self.path.distance();
        let may_be_symmetric = distance <= self.symmetric_distance;
        self.symmetric_distance = self.symmetric_distance.min(distance);
        self.work += 30;
        if self.path.bound() <= floor || self.chosen() + self.candidate_count() as Weight <= floor {
            return Expansion::Done;
        }
        if self.candidate_count() == 0 {
            return Expansion::Clique;
        }
        self.nodes += 1;
        if distance == 0 && self.engine.aims_at_bound {
            self.aim_at_bound();
            self.symmetric_distance = 1;
            return Expansion::Done;
        }
        if let Some(partition) = &self.engine.partition
            && layer == 0
            && self.path.floor() + 1 == partition.len() as Weight
        {
            return self.expand_tight(partition, floor);
        }

        // A node that the sieve has passed over is known to have many branches.
        let left_over = if self.was_sifted(distance) { usize::MAX } else { self.colour(floor) };
        if left_over == 0 {
            return Expansion::Done;
        }
        self.reduce();
        if self.candidate_count() == 0 {
            return if self.chosen() > floor { Expansion::Clique } else { Expansion::Done };
        }
        if self.candidate_count() > MAX_EXAMINED {
            self.colour(floor);
            self.list_branches(floor, false);
            self.path.branch_on(&self.branches);
            return Expansion::Done;
        }
        self.reorder(floor, left_over);
        let will_sift = self.can_sift(floor) && !self.domination_yield.is_high();
        // Propagation saves only the smallest branches, which a wide mesh refutes for less.
        self.list_branches(floor, !will_sift || self.mesh.branches() < 12);
        let is_sifted = will_sift && self.sift(floor);
        self.sifted.resize(distance + 1, false);
        self.sifted[distance] = is_sifted;
        if may_be_symmetric && self.skip_symmetric_branches() {
            self.symmetric_distance = distance + 1;
        }
        self.path.branch_on(&self.branches);
        Expansion::Done
    }

    fn was_sifted(&self, distance: usize) -> bool {
        distance.checked_sub(1).and_then(|above| self.sifted.get(above)) == Some(&true)
    }

    fn chosen(&self) -> Weight {
        self.path.chosen().len() as Weight
    }

    fn width(&self) -> usize {
        self.layers.get(self.layer).width()
    }

    fn candidate_count(&self) -> usize {
        words::count(self.path.candidates(self.width()))
    }

    /// A clique of the candidates is of interest only with more than this many vertices.
    fn needed(&self, floor: Weight) -> u32 {
        floor.saturating_sub(self.chosen()) as u32
    }

    fn aim_at_bound(&mut self) {
        let gain = self.path.bound() - self.chosen();
        self.path.branch_on(&[
            Branch { row: 0, gain: gain - 1, kind: Kind::StayWithinBound },
            Branch { row: 0, gain, kind: Kind::ReachBound },
        ]);
    }

    fn expand_tight(&mut self, partition: &Partition, floor: Weight) -> Expansion {
        let (whole, needed) = (&self.engine.whole, self.needed(floor));
        let candidates = self.path.candidates_mut(whole.width());
        let is_open = with_line!(whole.width(), |LINE| self.engine.backend.vectorise(
            #[inline(always)]
            || self.tight.expand::<LINE>(
                whole,
                partition,
                candidates,
                needed,
                &mut self.rows,
                &mut self.branches
            )
        ));
        if !is_open {
            return Expansion::Done;
        }
        self.choose_rows();
        self.path.branch_on(&self.branches);
        if self.branches.is_empty() { Expansion::Clique } else { Expansion::Done }
    }

    fn choose_rows(&mut self) {
        for &row in &self.rows {
            self.path.choose(self.layers.get(self.layer), row as usize);
        }
    }

    /// Returns how many candidates are left over.
    fn colour(&mut self, floor: Weight) -> usize {
        let (layer, needed) = (self.layers.get(self.layer), self.needed(floor));
        let candidates = self.path.candidates(layer.width());
        with_line!(layer.width(), |LINE| self.engine.backend.vectorise(
            #[inline(always)]
            || self.classes.colour::<LINE>(layer, candidates, needed)
        ))
    }

    fn reduce(&mut self) {
        let techniques = self.engine.techniques;
        if !techniques.domination || !(techniques.is_forced || self.domination_patience.is_due()) {
            return;
        }
        let (layer, before) = (self.layers.get(self.layer), self.candidate_count());
        if !techniques.is_forced
            && !Domination::is_promising(layer, self.path.candidates(layer.width()))
        {
            return;
        }
        let candidates = self.path.candidates_mut(layer.width());
        with_line!(layer.width(), |LINE| self.engine.backend.vectorise(
            #[inline(always)]
            || self.domination.reduce::<LINE>(
                layer,
                candidates,
                techniques.is_listing,
                &mut self.rows
            )
        ));
        self.choose_rows();
        self.domination_yield.record(before, self.candidate_count());
        self.domination_patience.record(50 * (before - self.candidate_count()) > before);
    }

    /// Moves the node to a layer of its own, in the order that leaves the fewest branches, and
    /// colours it. `left_over` is what its present order leaves.
    fn reorder(&mut self, floor: Weight, left_over: usize) {
        self.is_by_partition = false;
        let (source, count) = (self.layer, self.candidate_count());
        let layer = self.layers.get(source);
        // Copies of a large matrix must shrink quickly, or a deep path would fill the memory.
        if source > 0
            && (count > 1024 || self.domination_yield.is_high())
            && 10 * count > 7 * layer.vertices.len()
        {
            self.colour(floor);
            return;
        }
        // Sorting costs more than the whole of a small subtree.
        let is_small = 2 * left_over.min(count) < self.mesh.branches() && self.engine.density < 0.6;
        // Sorting in narrower rows saves more than a second gathering costs.
        if is_small || layer.width() >= 8 && 2 * BitMatrix::width_for(count) <= layer.width() {
            self.rows.clear();
            let rows = words::elements(self.path.candidates(layer.width()));
            self.rows.extend(rows.map(|row| row as u32));
            self.gather(source);
        }
        if is_small {
            self.colour(floor);
            return;
        }
        let (source, layer) = (self.layer, self.layers.get(self.layer));
        let candidates = self.path.candidates(layer.width());
        with_line!(layer.width(), |LINE| self.engine.backend.vectorise(
            #[inline(always)]
            || self.smallest_last.sort::<LINE>(layer, candidates, &mut self.rows)
        ));
        self.work += (count * (25 + 4 * layer.width())) as u64;
        let left_over = self.gather_and_colour(source, floor);

        let Some(partition) = &self.engine.partition else { return };
        let is_forced = self.engine.techniques.is_forced;
        if left_over == 0
            || !self.engine.techniques.partition
            || !(is_forced || self.partition_patience.is_due())
        {
            return;
        }
        let smallest_last = self.rows.clone();
        partition.group(self.layers.get(source), &mut self.rows);
        let is_better = self.gather_and_colour(source, floor) < left_over;
        self.partition_patience.record(is_better);
        self.is_by_partition = is_better || is_forced;
        if !self.is_by_partition {
            self.rows = smallest_last;
            self.gather_and_colour(source, floor);
        }
    }

    fn gather_and_colour(&mut self, source: usize, floor: Weight) -> usize {
        self.gather(source);
        self.colour(floor)
    }

    fn gather(&mut self, source: usize) {
        let backend = self.engine.backend;
        backend.vectorise(
            #[inline(always)]
            || self.layers.gather(backend, source, &self.rows),
        );
        self.layer = source + 1;
        self.path.enter(self.layer, self.layers.get(self.layer));
        self.work +=
            (self.rows.len() * (4 + self.layers.get(source).width() * self.width() / 2)) as u64;
    }

    fn list_branches(&mut self, floor: Weight, would_pay: bool) {
        let (layer, needed) = (self.layers.get(self.layer), self.needed(floor));
        with_line!(layer.width(), |LINE| self.engine.backend.vectorise(
            #[inline(always)]
            || {
                if self.engine.techniques.propagation
                    && (would_pay || self.engine.techniques.is_forced)
                {
                    self.classes.propagate::<LINE>(layer);
                }
                self.classes.list_branches(layer, needed, &mut self.branches);
            }
        ));
    }

    fn can_sift(&self, floor: Weight) -> bool {
        let rows = self.layers.get(self.layer).vertices.len();
        self.engine.techniques.sieve && self.needed(floor) > 1 && rows <= sieve::MAX_ROWS
    }

    /// Returns whether the small branches are gone.
    fn sift(&mut self, floor: Weight) -> bool {
        let (layer, needed) = (self.layers.get(self.layer), self.needed(floor));
        if self.branches.is_empty() {
            return true;
        }
        let limits = Limits {
            branches: self.mesh.branches(),
            work: MAX_SIFTING_WORK,
            may_use_lanes: !self.is_by_partition,
        };
        let candidates = self.path.candidates(layer.width());
        let before = self.sieve.work;
        let verdict = self.sieve.sift(layer, candidates, needed, &mut self.branches, limits);
        match verdict {
            Verdict::Refuted => self.mesh.record(self.sieve.work - before, layer.vertices.len()),
            Verdict::HoldsClique => {}
            Verdict::TooLarge => self.mesh.narrow(),
        }
        verdict == Verdict::Refuted
    }

    /// Returns whether the node is symmetric.
    fn skip_symmetric_branches(&mut self) -> bool {
        let techniques = self.engine.techniques;
        let takes = self.branches.iter().filter(|branch| branch.kind == Kind::Take).count();
        if !techniques.symmetry || takes == 0 {
            return false;
        }
        let layer = self.layers.get(self.layer);
        // With one branch there is nothing to skip, but its child may still be symmetric.
        takes == 1
            || self.symmetry.skip_images(
                layer,
                self.path.candidates(layer.width()),
                &mut self.branches,
                self.path.distance() == 0,
            )
    }
}
