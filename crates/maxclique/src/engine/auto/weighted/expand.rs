//! What happens at one node of a weighted search.

use std::sync::atomic::{AtomicU64, Ordering};

use super::Weighted;
use super::splitting::Splitting;
use crate::Weight;
use crate::bitset::{Backend, with_line, words};
use crate::engine::auto::domination::Domination;
use crate::engine::auto::effort::Patience;
use crate::engine::auto::symmetry::Symmetry;
use crate::engine::auto::{MAX_EXAMINED, core};
use crate::engine::layer::{Layer, Layers};
use crate::engine::path::{Branch, Path, Step};
use crate::engine::{Pause, Subproblem};

/// A node with fewer branches than this does not repay a matrix and an order of its own.
const BRANCHES_TO_EXAMINE: usize = 12;

/// Why the loop over the nodes of one layer ended.
enum Exit {
    Pause(Pause),
    OtherLayer,
    LargeNode,
}

pub struct Expander<'a, B> {
    engine: &'a Weighted<'a, B>,
    pub layers: Layers<'a>,
    pub path: Path,
    splitting: Splitting,
    domination: Domination,
    domination_patience: Patience,
    symmetry: Symmetry,
    /// Nodes up to this distance from the root are looked at for symmetry.
    symmetric_distance: usize,
    rows: Vec<u32>,
    keys: Vec<u64>,
    core_rows: Vec<u32>,
    pub nodes: u64,
    work: u64,
}

impl<'a, B: Backend> Expander<'a, B> {
    pub fn new(engine: &'a Weighted<'a, B>) -> Self {
        Self {
            engine,
            layers: Layers::new(&engine.whole),
            path: Path::new(),
            splitting: Splitting::default(),
            domination: Domination::default(),
            domination_patience: Patience::default(),
            symmetry: Symmetry::default(),
            symmetric_distance: 0,
            rows: Vec::new(),
            keys: Vec::new(),
            core_rows: Vec::new(),
            nodes: 0,
            work: 0,
        }
    }

    pub fn work(&self) -> u64 {
        self.work + self.splitting.work + self.domination.work + self.symmetry.work
    }

    pub fn start(&mut self, subproblem: &Subproblem) {
        let Weighted { rows: numbering, sparse, weights, .. } = self.engine;
        let core = sparse.as_ref().map(|root| &root.core);
        let Self { rows, core_rows, layers, path, .. } = self;
        self.work += core::start(core, numbering, subproblem, rows, core_rows, layers, path);
        if path.layer() > 0 {
            let base = layers.own_base();
            base.weights = base.vertices.iter().map(|&vertex| weights.of(vertex)).collect();
        }
        path.set_value(weights.sum(path.chosen()));
        self.symmetric_distance = subproblem.location.len();
    }

    pub fn search(&mut self, floor: &AtomicU64, node_limit: u64, work_limit: u64) -> Pause {
        loop {
            let width = self.layers.get(self.path.layer()).width();
            let exit = with_line!(width, |LINE| self.engine.backend.vectorise(
                #[inline(always)]
                || self.expand_small_nodes::<LINE>(floor, node_limit, work_limit)
            ));
            match exit {
                Exit::Pause(pause) => return pause,
                Exit::LargeNode if self.examine(floor.load(Ordering::Relaxed)) => {
                    return Pause::Found;
                }
                Exit::LargeNode | Exit::OtherLayer => {}
            }
        }
    }

    #[inline(always)]
    fn expand_small_nodes<const LINE: usize>(
        &mut self,
        floor: &AtomicU64,
        node_limit: u64,
        work_limit: u64,
    ) -> Exit {
        let (index, techniques) = (self.path.layer(), self.engine.techniques);
        let layer = self.layers.get(index);
        let width = words::known_width::<LINE>(layer.width());
        let many = if techniques.is_forced { 2 } else { BRANCHES_TO_EXAMINE };
        while self.nodes < node_limit && self.work() < work_limit {
            let floor = floor.load(Ordering::Relaxed);
            match self.path.step(index, layer, width, floor) {
                Step::Node => {}
                Step::OtherLayer => return Exit::OtherLayer,
                Step::Exhausted => return Exit::Pause(Pause::Exhausted),
            }
            let value = self.path.value();
            let (candidates, branches) = self.path.candidates_and_room(width);
            if value > floor && (techniques.is_listing || words::is_empty(candidates)) {
                // Any candidates of a listed clique weigh nothing, and each way to add them is listed too.
                let rows = words::elements(candidates).zip(branches);
                let count =
                    rows.map(|(row, branch)| *branch = Branch::take(row as u32, 0_u32)).count();
                self.path.branch(count);
                return Exit::Pause(Pause::Found);
            }
            if words::is_empty(candidates) {
                continue;
            }
            self.nodes += 1;
            let count = self.splitting.colour::<LINE>(
                layer,
                candidates,
                floor.saturating_sub(value),
                branches,
            );
            if count >= many && words::count(candidates) <= MAX_EXAMINED {
                return Exit::LargeNode;
            }
            self.path.branch(count);
        }
        Exit::Pause(Pause::BudgetSpent)
    }

    /// Expands the current node with every technique. Returns whether its chosen vertices beat `floor`.
    fn examine(&mut self, floor: Weight) -> bool {
        let Weighted { backend, techniques, .. } = *self.engine;
        let (mut index, distance) = (self.path.layer(), self.path.distance());
        let may_be_symmetric = techniques.symmetry && distance <= self.symmetric_distance;
        self.symmetric_distance = self.symmetric_distance.min(distance);
        let count = self.reduce(index);
        if count == 0 {
            return self.path.value() > floor;
        }
        let layer = self.layers.get(index);
        // Copies of a large matrix must shrink quickly, or a deep path would fill the memory.
        if index == 0 || count <= 512 || 10 * count <= 7 * layer.vertices.len() {
            self.work += (count * (40 + 4 * layer.width())) as u64;
            backend.vectorise(
                #[inline(always)]
                || {
                    let layer = self.layers.get(index);
                    sort(
                        layer,
                        self.path.candidates(layer.width()),
                        &mut self.keys,
                        &mut self.rows,
                    );
                    self.layers.gather(backend, index, &self.rows);
                },
            );
            index += 1;
            self.path.enter(index, self.layers.get(index));
        }

        let (layer, needed) = (self.layers.get(index), floor.saturating_sub(self.path.value()));
        let (candidates, branches) = self.path.candidates_and_room(layer.width());
        let count = with_line!(layer.width(), |LINE| backend.vectorise(
            #[inline(always)]
            || self.splitting.colour::<LINE>(layer, candidates, needed, branches)
        ));
        if may_be_symmetric && count > 1 {
            let mut branches = branches[..count].to_vec();
            if self.symmetry.skip_images(layer, candidates, &mut branches, distance == 0) {
                self.symmetric_distance = distance + 1;
            }
            self.path.branch_on(&branches);
        } else {
            self.path.branch(count);
        }
        false
    }

    /// Returns how many candidates are left.
    fn reduce(&mut self, index: usize) -> usize {
        let (layer, techniques) = (self.layers.get(index), self.engine.techniques);
        let candidates = self.path.candidates_mut(layer.width());
        let before = words::count(candidates);
        let mut would_pay =
            || self.domination_patience.is_due() && Domination::is_promising(layer, candidates);
        if !techniques.domination || !(techniques.is_forced || would_pay()) {
            return before;
        }
        with_line!(layer.width(), |LINE| self.engine.backend.vectorise(
            #[inline(always)]
            || self.domination.reduce::<LINE>(layer, candidates, false, &mut self.rows)
        ));
        let after = words::count(candidates);
        self.rows.iter().for_each(|&row| self.path.choose(layer, row as usize));
        self.domination_patience.record(20 * (before - after) > before);
        after
    }
}

/// Lists `candidates` by their own weight and that of those they conflict with, least first.
#[inline(always)]
fn sort(layer: &Layer, candidates: &[u64], keys: &mut Vec<u64>, rows: &mut Vec<u32>) {
    keys.clear();
    for row in words::elements(candidates) {
        let mut weight = layer.weights[row];
        let words = layer.conflicts.row(row).iter().zip(candidates);
        for ((conflicts, candidates), weights) in words.zip(layer.weights.chunks(64)) {
            for (bit, other) in weights.iter().enumerate() {
                weight += other & ((conflicts & candidates) >> bit & 1).wrapping_neg();
            }
        }
        keys.push(u64::from((weight as f32).to_bits()) << 32 | row as u64);
    }
    keys.sort_unstable();
    rows.clear();
    rows.extend(keys.iter().map(|&key| key as u32));
}
