//! The linear programming bound for independent sets, over the cliques and odd cycles of the graph,
//! and rounded sums of those.
//!
//! Each vertex gets a value from 0 to 1, and each row limits the sum of some. Rows are added as
//! they are found to be violated, and dropped when they have long been slack. The solvers work in
//! floating point, and only [`exact`] says what has been proven.

mod basis;
mod constraints;
mod cuts;
mod elimination;
mod exact;
mod factors;
mod primal_dual;
mod sifting;
mod simplex;
mod sparse_vector;
#[cfg(test)]
mod tests;

use crate::graph::{CompressedRows, Conflicts};
use crate::stop::StopCondition;
use crate::{Vertex, Weight};
use constraints::Constraints;
pub use constraints::{Cut, Fixing, NEARLY_WHOLE};
#[cfg(feature = "internals")]
pub use cuts::gomory::DENOMINATOR as GOMORY_DENOMINATOR;
use cuts::separation::Separation;
use cuts::{gomory, zero_half};
pub use exact::{ExactBound, PRICE_DENOMINATOR, PricedRows};
use primal_dual::PrimalDual;
pub use sifting::Sifting;
use simplex::Simplex;

/// A row that is further than this from its limit is slack.
const SLACK: f64 = 0.01;

/// A row is dropped once it has been slack in this many rounds in a row.
const MAX_SLACK_ROUNDS: u8 = 3;

/// The rows may have this many entries for each vertex and arc, which keeps the memory linear.
const MAX_ENTRIES_PER_ARC: usize = 8;

/// The simplex method is taken to be cycling after this many iterations for each variable.
const MAX_ITERATIONS_PER_VARIABLE: u64 = 20;

/// The primal-dual method runs this many between two rounds of cuts.
const ROUGH_ITERATIONS: u64 = 100;

/// With more, one factorisation would delay a stop.
const MAX_SIMPLEX_ROWS: usize = 8000;

/// A cut that is violated by less is not worth a row.
const LEAST_VIOLATION: f64 = 0.02;

#[derive(Clone)]
enum Solver {
    Simplex(Box<Simplex>),
    PrimalDual(Box<PrimalDual>),
}

#[derive(Clone)]
pub struct LinearProgramme {
    constraints: Constraints,
    /// Whether it has few rows for its vertices, as a set packing problem has. Its bases then stay
    /// small.
    is_wide: bool,
    /// Whether each edge is in one of the rows that it starts with.
    pub covers_edges: bool,
    /// Whether it starts with too many rows for the simplex method. A branch then costs far more
    /// than a cut.
    pub is_large: bool,
    slack_rounds: Vec<u8>,
    solver: Solver,
    separation: Separation,
    iterations_left: u64,
    /// The vertices' values when the solver last finished.
    pub values: Vec<f64>,
    pub exact: ExactBound,
    prices: Vec<[f64; 2]>,
    /// For a prover: the rows that the last change kept, and the cuts that it added after them.
    pub last_change: (Vec<u32>, Vec<Cut>),
    overhead: u64,
}

impl LinearProgramme {
    /// With more than `most_exact_rows`, it is solved only roughly. `None` if `stop` is met first.
    pub fn new<'a>(
        graph: impl Into<Conflicts<'a>>,
        weights: &[Weight],
        most_exact_rows: usize,
        stop: &StopCondition,
    ) -> Option<Self> {
        let (graph, mut separation) = (graph.into(), Separation::default());
        let (cliques, covers_edges) = match graph {
            Conflicts::Lists(rows, groups) => {
                separation.cliques.cover_edges(rows, groups, &mut stop.poller())?
            }
            Conflicts::Groups(groups) => (groups.members.clone(), true),
        };
        let constraints = Constraints::of_cliques(graph.len(), cliques);
        let rows = constraints.len();
        let is_wide = 4 * rows <= graph.len() && rows / 4 <= most_exact_rows;
        let is_large = rows > most_exact_rows && !is_wide;
        Some(Self {
            solver: if !is_large {
                Solver::Simplex(Box::new(Simplex::new(&constraints, weights, None)))
            } else {
                Solver::PrimalDual(Box::new(PrimalDual::new(&constraints, weights)))
            },
            is_wide,
            covers_edges,
            is_large,
            slack_rounds: vec![0; constraints.len()],
            constraints,
            separation,
            iterations_left: 0,
            values: Vec::new(),
            exact: ExactBound::default(),
            prices: Vec::new(),
            last_change: Default::default(),
            overhead: 0,
        })
    }

    /// In units of about a nanosecond.
    pub fn work(&self) -> u64 {
        let solver = match &self.solver {
            Solver::Simplex(simplex) => simplex.work(),
            Solver::PrimalDual(primal_dual) => primal_dual.work,
        };
        solver + self.separation.work() + self.overhead
    }

    /// Starts to solve, after a change of `fixings` or of the rows.
    pub fn restart(&mut self, fixings: &[Fixing]) {
        self.iterations_left = match &mut self.solver {
            Solver::Simplex(simplex) => {
                simplex.restart(&self.constraints, fixings);
                MAX_ITERATIONS_PER_VARIABLE * (fixings.len() + self.constraints.len()) as u64
            }
            Solver::PrimalDual(primal_dual) => {
                primal_dual.restart();
                ROUGH_ITERATIONS
            }
        };
    }

    /// Solves for about `work`. Returns whether it has finished, or looks to be below `needed`.
    pub fn solve(&mut self, fixings: &[Fixing], needed: Weight, work: u64) -> bool {
        let until = self.work() + work;
        while self.iterations_left > 0 {
            if self.work() >= until {
                return false;
            }
            self.iterations_left -= 1;
            match &mut self.solver {
                Solver::Simplex(simplex) => {
                    let is_below = simplex.objective() < needed as f64 * (1.0 - 1e-9) - 1e-3;
                    if is_below || !simplex.iterate(&self.constraints) {
                        self.iterations_left = 0;
                    }
                }
                Solver::PrimalDual(primal_dual) => primal_dual.iterate(&self.constraints, fixings),
            }
        }
        self.values.clear();
        match &self.solver {
            Solver::Simplex(simplex) => self.values.extend(simplex.solution()),
            Solver::PrimalDual(primal_dual) => self.values.extend(primal_dual.solution()),
        }
        true
    }

    /// Works out [`Self::exact`] from the present prices, and returns its bound.
    pub fn prove(&mut self, weights: &[Weight], fixings: &[Fixing], needed: Weight) -> Weight {
        self.prices.clear();
        self.prices.extend((0..self.constraints.len()).map(|row| match &self.solver {
            Solver::Simplex(simplex) => [simplex.price(row), 0.0],
            Solver::PrimalDual(primal_dual) => [primal_dual.price(row), 0.0],
        }));
        self.exact.compute(&self.constraints, weights, fixings, &self.prices);
        self.overhead += (2 * self.constraints.rows.entry_count()
            + 10 * (weights.len() + self.prices.len())) as u64;
        // With large weights, the last places of a price can be all that stands in the way.
        let is_within_rounding = (needed..needed + (needed >> 30)).contains(&self.exact.bound());
        if let (true, Solver::Simplex(simplex)) = (is_within_rounding, &mut self.solver) {
            let corrections = simplex.price_corrections(|vertex| self.exact.profit(vertex));
            self.prices
                .iter_mut()
                .zip(corrections)
                .for_each(|(parts, correction)| parts[1] = correction);
            self.exact.compute(&self.constraints, weights, fixings, &self.prices);
        }
        self.exact.bound()
    }

    /// Goes on with the simplex method, from the rows and the basis that the rough solution
    /// suggests. Returns false if it is exact already, or too large. [`Self::restart`] must come
    /// next.
    pub fn make_exact(&mut self, weights: &[Weight]) -> bool {
        let Solver::PrimalDual(rough) = &self.solver else { return false };
        let slack = |row: u32| {
            f64::from(self.constraints.limits[row as usize])
                - self.constraints.sum(row, &self.values)
        };
        let is_active = |&row: &u32| rough.price(row as usize) > 0.0 || slack(row) < SLACK;
        let kept: Vec<u32> = (0..self.constraints.len() as u32).filter(is_active).collect();
        if kept.len() > MAX_SIMPLEX_ROWS {
            return false;
        }
        // A basic variable is off its bounds and has no profit.
        let of_vertices = self.values.iter().zip(0..).map(|(&value, vertex)| {
            value.min(1.0 - value) - self.exact.profit(vertex).abs() / rough.scale
        });
        let of_slacks =
            kept.iter().map(|&row| slack(row) - rough.price(row as usize) / rough.scale);
        let mut ranked: Vec<(f64, u32)> = of_vertices.chain(of_slacks).zip(0..).collect();
        ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let basis: Vec<u32> = ranked[..kept.len()].iter().map(|&(_, variable)| variable).collect();
        self.overhead += rough.work;
        self.constraints.replace(&kept, &[]);
        self.slack_rounds = vec![0; kept.len()];
        self.solver =
            Solver::Simplex(Box::new(Simplex::new(&self.constraints, weights, Some(basis))));
        self.last_change = (kept, Vec::new());
        true
    }

    /// As [`promise`] has it, for each vertex. [`Self::prove`] must come first.
    pub fn promise(&self) -> impl Iterator<Item = f32> {
        self.values
            .iter()
            .zip(0..)
            .map(|(&value, vertex)| promise(value, self.exact.profit(vertex)))
    }

    /// The rows that have a price. [`Self::prove`] must come first.
    pub fn priced_rows(&self) -> PricedRows {
        let mut priced = PricedRows::default();
        for ((vertices, limit), price) in
            self.rows().zip(self.prices.iter().map(exact::fixed_price))
        {
            if price > 0 {
                priced.vertices.push_row(vertices.iter().copied());
                priced.terms.push((price, limit));
            }
        }
        priced
    }

    pub fn start_separation(&mut self, graph: &CompressedRows) {
        self.separation.start(graph);
    }

    /// Looks for cuts for about `work`. Once it has finished, it adds them and returns whether
    /// there were any.
    pub fn separate(&mut self, graph: &CompressedRows, work: u64) -> Option<bool> {
        if !self.separation.run(graph, &self.values, LEAST_VIOLATION, work) {
            return None;
        }
        let cuts = std::mem::take(&mut self.separation.cuts);
        Some(self.add_round_of_cuts(cuts, graph.entry_count()))
    }

    /// Has the round that has just started look for zero-half cuts too.
    pub fn separate_zero_half(&mut self, stop: &StopCondition) {
        let poll = &mut stop.poller();
        self.separation.cuts.extend(
            zero_half::separate(&self.constraints, &self.values, poll).into_iter().flatten(),
        );
        self.overhead += poll.total_steps();
    }

    /// Like [`Self::separate`], with no edges to find cliques and cycles in. A rough solution goes
    /// on as it is.
    pub fn separate_in_groups(&mut self, entry_count: usize) -> bool {
        matches!(self.solver, Solver::PrimalDual(_))
            || self.add_round_of_cuts(Vec::new(), entry_count)
    }

    fn add_round_of_cuts(&mut self, mut cuts: Vec<Cut>, graph_entries: usize) -> bool {
        if let (true, Solver::Simplex(simplex)) = (self.is_wide, &mut self.solver) {
            cuts.extend(gomory::separate(
                &self.constraints,
                simplex,
                LEAST_VIOLATION,
                &mut self.overhead,
            ));
        }
        // A rough solution may violate rows that it already has.
        cuts.retain(|cut| !self.constraints.has(cut));
        if cuts.is_empty() {
            return false;
        }
        let kept = self.age_rows();
        let entries: usize = kept.iter().map(|&row| self.constraints.rows.row(row).len()).sum();
        if entries > MAX_ENTRIES_PER_ARC * (self.values.len() + graph_entries) {
            return false;
        }
        self.replace_rows(kept, cuts);
        true
    }

    /// Adds those of `cuts` that it lacks. [`Self::restart`] must come next.
    pub fn add_cuts(&mut self, cuts: &[Cut]) {
        let new: Vec<Cut> = cuts.iter().filter(|cut| !self.constraints.has(cut)).cloned().collect();
        if !new.is_empty() {
            self.replace_rows((0..self.constraints.len() as u32).collect(), new);
        }
    }

    /// The vertices and the limit of each row.
    pub fn rows(&self) -> impl Iterator<Item = (&[Vertex], u32)> {
        let Constraints { rows, limits, .. } = &self.constraints;
        limits.iter().zip(0..).map(|(&limit, row)| (rows.row(row), limit))
    }

    fn replace_rows(&mut self, kept: Vec<u32>, cuts: Vec<Cut>) {
        self.constraints.replace(&kept, &cuts);
        self.slack_rounds = kept.iter().map(|&row| self.slack_rounds[row as usize]).collect();
        self.slack_rounds.resize(self.constraints.len(), 0);
        match &mut self.solver {
            Solver::Simplex(simplex) => simplex.replace_rows(&self.constraints, &kept),
            Solver::PrimalDual(primal_dual) => primal_dual.replace_rows(&self.constraints, &kept),
        }
        self.overhead +=
            (8 * self.constraints.rows.entry_count() + 20 * self.constraints.len()) as u64;
        self.last_change = (kept, cuts);
    }

    /// Counts a round for each row, and returns those that stay.
    fn age_rows(&mut self) -> Vec<u32> {
        for (rounds, row) in self.slack_rounds.iter_mut().zip(0..) {
            let is_slack = match &self.solver {
                Solver::Simplex(simplex) => simplex.is_basic(self.values.len() + row as usize),
                Solver::PrimalDual(primal_dual) => primal_dual.price(row as usize) == 0.0,
            } && self.constraints.sum(row, &self.values)
                < f64::from(self.constraints.limits[row as usize]) - SLACK;
            *rounds = if is_slack { rounds.saturating_add(1) } else { 0 };
        }
        (0..self.constraints.len() as u32)
            .filter(|&row| self.slack_rounds[row as usize] < MAX_SLACK_ROUNDS)
            .collect()
    }
}

/// What a prover needs to know.
#[cfg(feature = "internals")]
impl LinearProgramme {
    /// The numerators of the prices that [`Self::prove`] last used.
    pub fn exact_prices(&self) -> impl Iterator<Item = u128> {
        self.prices.iter().map(|parts| exact::fixed_price(parts) as u128)
    }
}

/// How far a solution favours a vertex: by its value if it has one, and otherwise by its profit.
fn promise(value: f64, profit: f64) -> f32 {
    (if value > SLACK { value } else { profit.min(0.0) }) as f32
}
