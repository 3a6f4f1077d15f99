//! What the engine learns of a graph before the workers start.
//!
//! The steps grow in cost, and stop as soon as a clique meets the bound. So an easy graph pays only
//! for a short trial search.

use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering};

use super::climbing::ClimbingSearch;
use super::core::Core;
use super::layout::Layout;
use super::partition::Partition;
use super::searcher::{AutoSearcher, Paced};
use super::sparse::SparseRoot;
use super::symmetry::Symmetry;
use super::{Auto, MAX_EXAMINED, Techniques, blocks};
use crate::bitset::{Backend, words};
use crate::engine::layer::{Layer, Renumbering};
use crate::engine::{Pause, Searcher, Sought, Subproblem};
use crate::graph::{Adjacency, Weights};
use crate::watch::Watch;
use crate::{Error, Vertex, Weight};

/// Small enough that a graph which needs more barely notices its loss.
const TRIAL_WORK: u64 = 300_000;

const MAX_STEP_WORK: u64 = 3_000_000;

/// How a trial search ended.
struct Trial {
    clique: Vec<Vertex>,
    is_finished: bool,
    nodes: u64,
}

impl<'a, B: Backend> Auto<'a, B> {
    /// `None` if `watch` stops before there is a root.
    pub fn new(
        backend: B,
        adjacency: &'a Adjacency,
        techniques: Techniques,
        sought: Sought,
        watch: &Watch,
    ) -> Result<Option<Self>, Error> {
        let layout =
            Layout::new(backend, adjacency, Weights::Unit, sought.floor, techniques, watch)?;
        let Some(Layout { whole, core, clique }) = layout else { return Ok(None) };
        let vertices = core.as_ref().map_or(&whole.vertices, |core| &core.vertices);
        let mut rows = Renumbering::default();
        rows.set(adjacency.len(), vertices);
        let root = Subproblem {
            candidates: vertices.clone(),
            bound: adjacency
                .degree_bound()
                .min(sought.floor.max(clique.len().max(vertices.len()) as Weight)),
            ..Subproblem::NOTHING
        };
        let pairs = (whole.vertices.len() as f32).powi(2).max(1.0);
        let engine = Self {
            backend,
            adjacency,
            techniques: Techniques { symmetry: false, ..techniques },
            density: 1.0 - words::count(whole.conflicts.words()) as f32 / pairs,
            whole,
            rows,
            sparse: None,
            root,
            partition: None,
            aims_at_bound: false,
            first_clique: clique,
            first_nodes: 0,
        };
        let mut opening = Opening { engine, techniques, floor: sought.floor, step_work: 0 };
        if let Some(core) = core {
            return Ok(opening.open_sparse_root(core, watch));
        }
        if techniques.is_listing {
            opening.prepare_listing();
            return Ok(Some(opening.engine));
        }
        let steps = [
            Opening::climb_briefly,
            Opening::try_whole_search,
            Opening::climb,
            Opening::add_up_blocks,
            Opening::look_for_symmetry,
            Opening::find_partition,
            Opening::try_reaching_bound,
        ];
        for step in steps {
            let enough = sought.enough.min(opening.engine.root.bound);
            if opening.floor() >= enough || watch.has_stopped() {
                break;
            }
            step(&mut opening);
        }
        Ok(Some(opening.engine))
    }
}

struct Opening<'a, B> {
    engine: Auto<'a, B>,
    techniques: Techniques,
    floor: Weight,
    /// What each step after the trial may spend: a small part of what the search looks set to take.
    step_work: u64,
}

impl<'a, B: Backend> Opening<'a, B> {
    fn floor(&self) -> Weight {
        self.floor.max(self.engine.first_clique.len() as Weight)
    }

    fn len(&self) -> usize {
        self.engine.whole.vertices.len()
    }

    fn keep(&mut self, clique: Vec<Vertex>) {
        if clique.len() > self.engine.first_clique.len() {
            self.engine.first_clique = clique;
        }
    }

    fn lower_bound_to(&mut self, bound: Weight) {
        self.engine.root.bound = self.engine.root.bound.min(bound);
    }

    fn open_sparse_root(mut self, core: Core, watch: &Watch) -> Option<Auto<'a, B>> {
        if self.floor() < self.engine.root.bound {
            self.climb_for((2 * core.edge_count() as u64).min(MAX_STEP_WORK));
        }
        let root = SparseRoot::new(core, Weights::Unit, self.floor(), watch)?;
        self.lower_bound_to(root.bound());
        Some(Auto { sparse: Some(root), ..self.engine })
    }

    /// The optimum is known to be one above the floor, so only a partition can help.
    fn prepare_listing(&mut self) {
        let floor = self.floor;
        (self.floor, self.step_work) = (floor + 1, (2000 * self.len() as u64).min(MAX_STEP_WORK));
        self.find_partition();
        let classes = self.engine.partition.as_ref().map(Partition::len);
        if self.techniques.tight && classes == Some(floor as usize + 1) {
            self.engine.root.floor = floor;
        }
    }

    fn climb_briefly(&mut self) {
        self.climb_for(10 * self.len() as u64);
    }

    fn climb(&mut self) {
        self.climb_for((1000 * self.len() as u64).min(self.step_work));
    }

    fn climb_for(&mut self, work: u64) {
        if self.techniques.local_search {
            let Auto { backend, whole, root, .. } = &self.engine;
            let mut search = ClimbingSearch::new(*backend, whole, work);
            search.run(*backend, work, root.bound as usize - 1);
            self.keep(search.best);
        }
    }

    /// It goes on for as long as it looks set to finish soon.
    fn try_whole_search(&mut self) {
        let expected = Cell::new(u64::MAX);
        // The other steps seldom help a graph of middling density, so its trial is longer.
        let least = if self.engine.density < 0.67 { 4 * TRIAL_WORK } else { TRIAL_WORK };
        let goes_on = |work: u64, growth: f64| {
            expected.set((work as f64 * growth) as u64);
            work < least || work < MAX_STEP_WORK && expected.get() < 4 * MAX_STEP_WORK
        };
        if !self.techniques.is_forced && self.try_search(&self.engine.root.clone(), goes_on) {
            self.lower_bound_to(self.floor());
        }
        self.step_work = (expected.get() / 32).min(MAX_STEP_WORK);
    }

    /// Searches part of the graph as [`trial`] does, and returns whether that finished it.
    fn try_search(&mut self, subproblem: &Subproblem, goes_on: impl Fn(u64, f64) -> bool) -> bool {
        let trial = trial(&mut AutoSearcher::new(&self.engine), subproblem, self.floor(), goes_on);
        self.engine.first_nodes += trial.nodes;
        self.keep(trial.clique);
        trial.is_finished
    }

    fn add_up_blocks(&mut self) {
        let conflicts = words::count(self.engine.whole.conflicts.words());
        let is_promising =
            5 * conflicts < self.len().pow(2) && conflicts < 50_000 && self.len() <= MAX_EXAMINED;
        if !self.techniques.blocks || !(is_promising || self.techniques.is_forced) {
            return;
        }
        // A clique from elsewhere in the graph says nothing of a block.
        self.engine.techniques.local_search = false;
        let mut searcher = AutoSearcher::new(&self.engine);
        let (mut total, mut nodes) = (0, 0);
        for candidates in blocks::find(&self.engine.whole) {
            let bound = candidates.len() as Weight;
            let block =
                Subproblem { chosen: Vec::new(), candidates, bound, floor: 0, location: vec![1] };
            let trial = trial(&mut searcher, &block, 0, |work, _| work < 20_000 * bound);
            total += if trial.is_finished { trial.clique.len() as Weight } else { bound };
            nodes += trial.nodes;
            if total >= self.engine.root.bound {
                break;
            }
        }
        drop(searcher);
        self.engine.techniques.local_search = self.techniques.local_search;
        self.engine.first_nodes += nodes;
        self.lower_bound_to(total);
    }

    fn find_partition(&mut self) {
        if !(self.techniques.partition || self.techniques.tight) || self.len() > MAX_EXAMINED {
            return;
        }
        let (enough, work) = (self.floor() as usize, self.step_work as usize);
        let engine = &mut self.engine;
        let backend = engine.backend;
        let partition = backend.vectorise(
            #[inline(always)]
            || Partition::find(&engine.whole, work, enough),
        );
        let order: Vec<u32> =
            partition.order.iter().map(|&vertex| engine.rows.new_number(vertex)).collect();
        let mut whole = Layer::default();
        whole.gather(backend, &engine.whole, &order, &mut Renumbering::default());
        engine.whole = whole;
        engine.rows.set(engine.adjacency.len(), &partition.order);
        engine.root.bound = engine.root.bound.min(partition.len() as Weight);
        engine.techniques.partition &= partition.is_hidden || engine.techniques.is_forced;
        engine.partition = Some(partition);
    }

    /// Most graphs have no clique as large as their partition, and show it at once.
    fn try_reaching_bound(&mut self) {
        let Some(partition) = &self.engine.partition else { return };
        let bound = partition.len() as Weight;
        if !self.techniques.tight || bound != self.engine.root.bound || bound < 2 {
            return;
        }
        let tight = Subproblem { floor: bound - 1, location: vec![1], ..self.engine.root.clone() };
        if !self.techniques.is_forced && self.try_search(&tight, |work, _| work < TRIAL_WORK / 2) {
            self.lower_bound_to(self.floor().max(bound - 1));
        } else {
            self.engine.aims_at_bound = true;
        }
    }

    fn look_for_symmetry(&mut self) {
        self.engine.techniques.symmetry = self.techniques.symmetry
            && (self.techniques.is_forced
                || Symmetry::is_likely(&self.engine.whole, self.engine.adjacency));
    }
}

/// Searches while `goes_on` accepts the work so far, and how many times that the whole may take.
fn trial<B: Backend>(
    searcher: &mut AutoSearcher<'_, B>,
    subproblem: &Subproblem,
    floor: Weight,
    goes_on: impl Fn(u64, f64) -> bool,
) -> Trial {
    let (nodes_before, work_before) = (searcher.nodes(), searcher.work());
    let (floor, mut clique) = (AtomicU64::new(floor), Vec::new());
    searcher.start(subproblem);
    loop {
        let pause = searcher.advance_until(&floor, u64::MAX, searcher.work() + TRIAL_WORK / 8);
        let work = searcher.work() - work_before;
        if pause == Pause::BudgetSpent && goes_on(work, searcher.expected_growth()) {
            continue;
        }
        if pause != Pause::Found {
            let nodes = searcher.nodes() - nodes_before;
            return Trial { clique, is_finished: pause == Pause::Exhausted, nodes };
        }
        if searcher.clique().len() > clique.len() {
            clique = searcher.clique().to_vec();
            floor.fetch_max(clique.len() as Weight, Ordering::Relaxed);
        }
    }
}
