//! Presolve: what the engine learns of a graph before the workers start.
//!
//! The steps grow in cost, and stop as soon as a clique meets the bound. So an easy graph pays only
//! for a short trial search.

use super::core_root::CoreRoot;
use super::layout::Layout;
use super::prepared::{MAX_EXAMINED, MatrixEngine};
use super::techniques::{Techniques, Usage};
use super::trial::Trial;
use super::unweighted::Unweighted;
use crate::bitset::{Backend, vectorised};
use crate::bound::degeneracy::Core;
use crate::bound::partition::Partition;
use crate::engine::goal::Goal;
use crate::engine::subproblem::Subproblem;
use crate::graph::{Adjacency, Renumbering, Submatrix, Weights};
use crate::local_search::MatrixSearch;
use crate::local_search::phased::PhasedSearch;
use crate::reduce::symmetry::Symmetry;
use crate::stop::StopCondition;
use crate::{Error, Vertex, Weight};

/// The work of local search for each vertex. More finds better cliques, and delays easy graphs.
const LOCAL_SEARCH_WORK: u64 = 1000;

/// No later step gets more, since presolve runs on one thread and cannot pause.
const MAX_STEP_WORK: u64 = 3_000_000;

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
            techniques: Techniques { symmetry: Usage::Never, ..techniques },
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
            first_work: 0,
        };
        let mut presolve =
            Presolve { engine, techniques, floor: goal.floor, step_work: MAX_STEP_WORK };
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
        presolve.engine.techniques.class_lists = techniques.class_lists.limited_to(|| false);
        let steps = [
            Presolve::search_locally_briefly,
            Presolve::try_whole_search,
            Presolve::search_locally,
            Presolve::look_for_symmetry,
            Presolve::find_partition,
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
        if self.engine.weights.sum(&clique) > self.engine.weights.sum(&self.engine.first_clique) {
            self.engine.first_clique = clique;
        }
    }

    fn tighten_bound(&mut self, bound: Weight) {
        self.engine.root.bound = self.engine.root.bound.min(bound);
    }

    fn prepare_weights(&mut self, is_whole_graph: bool) {
        self.engine.whole.weigh(self.engine.weights);
        if self.len() > 0 {
            self.search_locally();
        }
        if self.techniques.symmetry.applies(|| is_whole_graph) {
            self.look_for_symmetry();
        }
        // Choosing a vertex of weight zero would lose the ties that leave it out.
        if self.techniques.is_listing {
            self.engine.techniques.domination = Usage::Never;
        }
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
            search.enough = root.bound;
            search.run(*backend, work);
            let (clique, work) = (search.best().to_vec(), search.work());
            self.engine.first_work += work;
            self.keep(clique);
        }
    }

    /// A search of the whole graph, which is given up unless it looks set to finish soon.
    fn try_whole_search(&mut self) {
        let (trial_work, mut expected) = (self.techniques.thresholds.trial_work, u64::MAX);
        // The other steps seldom help a graph of middling density, so its trial is longer.
        let least = if self.engine.density < 0.67 { 4 * trial_work } else { trial_work };
        let goes_on = |work: u64, whole: f64| {
            expected = whole as u64;
            work < least || work < MAX_STEP_WORK && expected < 4 * MAX_STEP_WORK
        };
        if self.try_search(&self.engine.root.clone(), goes_on) {
            self.tighten_bound(self.floor());
        }
        self.step_work = (expected / 32).min(MAX_STEP_WORK);
    }

    /// Searches part of the graph as [`Trial::run`] does, and returns whether that finished it.
    fn try_search(&mut self, part: &Subproblem, goes_on: impl FnMut(u64, f64) -> bool) -> bool {
        if self.techniques.thresholds.trial_work == 0 {
            return false;
        }
        let engine = &self.engine;
        let trial = Trial::run(engine, Unweighted::new(engine), part, self.floor(), goes_on);
        // A search from the root counts the nodes of presolve so far among its own.
        let earlier_nodes = if part.location.is_empty() { 0 } else { engine.first_nodes };
        self.engine.first_nodes = earlier_nodes + trial.nodes;
        self.engine.first_work += trial.work;
        self.keep(trial.set.unwrap_or_default());
        trial.is_finished
    }

    fn find_partition(&mut self) {
        let is_wanted =
            self.techniques.partition != Usage::Never || self.techniques.arc_consistency;
        if !is_wanted || self.len() > MAX_EXAMINED {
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
        engine.techniques.partition =
            engine.techniques.partition.limited_to(|| partition.is_hidden);
        engine.first_work += self.step_work / 4;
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
        let most_work = self.techniques.thresholds.trial_work / 2;
        if self.try_search(&at_bound, |work, _| work < most_work) {
            self.tighten_bound(self.floor().max(bound - 1));
        } else {
            self.engine.aims_at_bound = true;
        }
    }

    fn look_for_symmetry(&mut self) {
        let is_likely = || Symmetry::is_likely(&self.engine.whole, self.engine.adjacency);
        self.engine.techniques.symmetry = self.techniques.symmetry.limited_to(is_likely);
    }
}
