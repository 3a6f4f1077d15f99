//! Presolve: what the engine learns of a graph before the workers start.
//!
//! The steps grow in cost, and stop as soon as a clique meets the bound. So an easy graph pays only
//! for a short trial search.

use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering};

use super::core_root::CoreRoot;
use super::layout::Layout;
use super::prepared::{MAX_EXAMINED, MatrixEngine};
use super::searcher::{MatrixSearcher, PauseAt};
use super::techniques::Techniques;
use super::unweighted::Unweighted;
use crate::bitset::{Backend, vectorised, words};
use crate::bound::blocks;
use crate::bound::degeneracy::Core;
use crate::bound::partition::Partition;
use crate::engine::goal::Goal;
use crate::engine::subproblem::Subproblem;
use crate::engine::traits::{Pause, Searcher};
use crate::graph::{Adjacency, Renumbering, Submatrix, Weights};
use crate::local_search::LocalSearch;
use crate::local_search::phased::PhasedSearch;
use crate::local_search::tabu::TabuSearch;
use crate::reduce::symmetry::Symmetry;
use crate::stop::StopCondition;
use crate::{Error, Vertex, Weight};

/// Small enough that a graph which needs more barely notices its loss.
const TRIAL_WORK: u64 = 300_000;

/// The work of local search for each vertex. More finds better cliques, and delays easy graphs.
const LOCAL_SEARCH_WORK: u64 = 1000;

/// With weights, local search gets no more than this.
const MAX_TABU_WORK: u64 = 2_000_000;

/// No later step gets more, since presolve runs on one thread and cannot pause.
const MAX_STEP_WORK: u64 = 3_000_000;

/// How a trial search ended.
struct Trial {
    clique: Vec<Vertex>,
    is_finished: bool,
    nodes: u64,
}

impl<'a, B: Backend> MatrixEngine<'a, B> {
    /// `None` if `stop` is met before there is a root.
    pub fn new(
        backend: B,
        adjacency: &'a Adjacency,
        weights: Weights<'a>,
        goal: Goal,
        techniques: Techniques,
        stop: &StopCondition,
    ) -> Result<Option<Self>, Error> {
        let techniques = if goal.is_listing { techniques.for_listing() } else { techniques };
        let layout = Layout::new(backend, adjacency, weights, goal.floor, techniques, stop)?;
        let Some(Layout { whole, core, clique }) = layout else { return Ok(None) };
        let candidates = core.as_ref().map_or(&whole.vertices, |core| &core.vertices).clone();
        let mut rows = Renumbering::default();
        rows.set(adjacency.len(), &candidates);
        let engine = Self {
            backend,
            adjacency,
            weights,
            is_weighted: matches!(weights, Weights::Given(_)) || goal.lists_every_clique(),
            techniques: Techniques { symmetry: false, ..techniques },
            density: whole.density(),
            whole,
            rows,
            core_root: None,
            root: Subproblem {
                candidates,
                bound: adjacency.weight_bound(weights),
                ..Subproblem::NOTHING
            },
            partition: None,
            aims_at_bound: false,
            first_clique: clique,
            first_nodes: 0,
        };
        let mut presolve = Presolve { engine, techniques, floor: goal.floor, step_work: 0 };
        if presolve.engine.is_weighted {
            presolve.prepare_weights(core.is_none());
        } else {
            presolve.tighten_bound(
                presolve.floor().max(presolve.engine.root.candidates.len() as Weight),
            );
        }
        if let Some(core) = core {
            return Ok(presolve.branch_on_core(core, stop));
        }
        if presolve.engine.is_weighted {
            return Ok(Some(presolve.engine));
        }
        if techniques.is_listing {
            presolve.prepare_listing();
            return Ok(Some(presolve.engine));
        }
        // A trial is too short for a list of classes.
        presolve.engine.techniques.class_lists &= techniques.is_forced;
        let steps = [
            Presolve::search_locally_briefly,
            Presolve::try_whole_search,
            Presolve::search_locally,
            Presolve::look_for_symmetry,
            Presolve::find_partition,
            Presolve::add_up_blocks,
            Presolve::try_reaching_bound,
        ];
        for step in steps {
            let enough = goal.enough.min(presolve.engine.root.bound);
            if presolve.floor() >= enough || stop.has_stopped() {
                break;
            }
            step(&mut presolve);
        }
        presolve.engine.techniques.class_lists = techniques.class_lists;
        Ok(Some(presolve.engine))
    }
}

struct Presolve<'a, B> {
    engine: MatrixEngine<'a, B>,
    techniques: Techniques,
    floor: Weight,
    /// What each step after the trial may spend: a small part of what the search looks set to take.
    step_work: u64,
}

impl<'a, B: Backend> Presolve<'a, B> {
    fn floor(&self) -> Weight {
        self.floor.max(self.engine.weights.sum(&self.engine.first_clique))
    }

    fn len(&self) -> usize {
        self.engine.whole.vertices.len()
    }

    fn keep(&mut self, clique: Vec<Vertex>) {
        if clique.len() > self.engine.first_clique.len() {
            self.engine.first_clique = clique;
        }
    }

    fn tighten_bound(&mut self, bound: Weight) {
        self.engine.root.bound = self.engine.root.bound.min(bound);
    }

    fn prepare_weights(&mut self, is_whole_graph: bool) {
        let MatrixEngine { backend, whole, weights, first_clique, .. } = &mut self.engine;
        whole.weigh(*weights);
        if self.techniques.local_search && !whole.vertices.is_empty() {
            let mut search = TabuSearch::new(whole, 0);
            search.run(
                *backend,
                (LOCAL_SEARCH_WORK * whole.vertices.len() as u64).min(MAX_TABU_WORK),
            );
            if search.best_weight >= weights.sum(first_clique) {
                *first_clique = search.best().to_vec();
            }
        }
        if is_whole_graph || self.techniques.is_forced {
            self.look_for_symmetry();
        }
        // Choosing a vertex of weight zero would lose the ties that leave it out.
        self.engine.techniques.domination &= !self.techniques.is_listing;
    }

    fn branch_on_core(mut self, core: Core, stop: &StopCondition) -> Option<MatrixEngine<'a, B>> {
        if !self.engine.is_weighted && self.floor() < self.engine.root.bound {
            self.search_locally_for((2 * core.edge_count() as u64).min(MAX_STEP_WORK));
        }
        let root = CoreRoot::new(core, self.engine.weights, self.floor(), stop)?;
        self.tighten_bound(root.bound());
        Some(MatrixEngine { core_root: Some(root), ..self.engine })
    }

    /// The optimum is known to be one above the floor, so only a partition can help.
    fn prepare_listing(&mut self) {
        let floor = self.floor;
        (self.floor, self.step_work) = (floor + 1, (2000 * self.len() as u64).min(MAX_STEP_WORK));
        self.find_partition();
        let classes = self.engine.partition.as_ref().map(Partition::len);
        if self.techniques.arc_consistency && classes == Some(floor as usize + 1) {
            self.engine.root.floor = floor;
        }
    }

    fn search_locally_briefly(&mut self) {
        self.search_locally_for(10 * self.len() as u64);
    }

    fn search_locally(&mut self) {
        self.search_locally_for((LOCAL_SEARCH_WORK * self.len() as u64).min(self.step_work));
    }

    fn search_locally_for(&mut self, work: u64) {
        if self.techniques.local_search {
            let MatrixEngine { backend, whole, root, .. } = &self.engine;
            let mut search = PhasedSearch::new(*backend, whole, work);
            search.enough = root.bound as usize;
            search.run(*backend, work);
            self.keep(search.best().to_vec());
        }
    }

    /// A search of the whole graph, which is given up unless it looks set to finish soon.
    fn try_whole_search(&mut self) {
        let expected = Cell::new(u64::MAX);
        // The other steps seldom help a graph of middling density, so its trial is longer.
        let least = if self.engine.density < 0.67 { 4 * TRIAL_WORK } else { TRIAL_WORK };
        let goes_on = |work: u64, growth: f64| {
            expected.set((work as f64 * growth) as u64);
            work < least || work < MAX_STEP_WORK && expected.get() < 4 * MAX_STEP_WORK
        };
        if !self.techniques.is_forced && self.try_search(&self.engine.root.clone(), goes_on) {
            self.tighten_bound(self.floor());
        }
        self.step_work = (expected.get() / 32).min(MAX_STEP_WORK);
    }

    /// Searches part of the graph as [`trial`] does, and returns whether that finished it.
    fn try_search(&mut self, subproblem: &Subproblem, goes_on: impl Fn(u64, f64) -> bool) -> bool {
        let trial = trial(
            &mut MatrixSearcher::new(&self.engine, Unweighted::new(&self.engine)),
            subproblem,
            self.floor(),
            goes_on,
        );
        self.engine.first_nodes += trial.nodes;
        self.keep(trial.clique);
        trial.is_finished
    }

    fn add_up_blocks(&mut self) {
        if self.engine.partition.as_ref().is_some_and(|partition| partition.is_hidden)
            && !self.techniques.is_forced
        {
            return;
        }
        let conflicts = words::count(self.engine.whole.conflicts.words());
        let is_promising =
            5 * conflicts < self.len().pow(2) && conflicts < 50_000 && self.len() <= MAX_EXAMINED;
        if !self.techniques.blocks || !(is_promising || self.techniques.is_forced) {
            return;
        }
        // A clique from elsewhere in the graph says nothing of a block.
        self.engine.techniques.local_search = false;
        let mut searcher = MatrixSearcher::new(&self.engine, Unweighted::new(&self.engine));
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
        self.tighten_bound(total);
    }

    fn find_partition(&mut self) {
        if !(self.techniques.partition || self.techniques.arc_consistency)
            || self.len() > MAX_EXAMINED
        {
            return;
        }
        let (enough, work) = (self.floor() as usize, self.step_work as usize);
        let engine = &mut self.engine;
        let backend = engine.backend;
        let partition = vectorised!(backend, Partition::find(&engine.whole, work, enough));
        let order: Vec<u32> =
            partition.order.iter().map(|&vertex| engine.rows.new_number(vertex)).collect();
        let mut whole = Submatrix::default();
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
        if !self.techniques.arc_consistency || bound != self.engine.root.bound || bound < 2 {
            return;
        }
        let at_bound =
            Subproblem { floor: bound - 1, location: vec![1], ..self.engine.root.clone() };
        if !self.techniques.is_forced && self.try_search(&at_bound, |work, _| work < TRIAL_WORK / 2)
        {
            self.tighten_bound(self.floor().max(bound - 1));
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
    searcher: &mut MatrixSearcher<'_, B, Unweighted<B>>,
    subproblem: &Subproblem,
    floor: Weight,
    goes_on: impl Fn(u64, f64) -> bool,
) -> Trial {
    let (nodes_before, work_before) = (searcher.nodes(), searcher.work());
    let (floor, mut clique) = (AtomicU64::new(floor), Vec::new());
    searcher.start(subproblem);
    loop {
        let pause = searcher.advance_until(
            &floor,
            PauseAt { nodes: u64::MAX, work: searcher.work() + TRIAL_WORK / 8 },
        );
        let work = searcher.work() - work_before;
        if pause == Pause::BudgetSpent && goes_on(work, searcher.tree.path.expected_growth()) {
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
