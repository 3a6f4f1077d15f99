//! The parts of a divided graph, each with a portfolio of its own. Values here are in the given
//! weights.
//!
//! The turn goes to the open part that has had the least work for its gap, so none starves. A part
//! gets its portfolio at its first turn, and gives it up when it is settled.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::{Arc, Mutex};

use super::Portfolio;
use super::component::Component;
use super::turn::Turn;
use crate::bound::clique_cover::clique_cover_bound;
use crate::graph::{Adjacency, Weights};
use crate::local_search::greedy;
use crate::reduce::division::Division;
use crate::reduce::kernel::KernelComponent;
use crate::resume::{SavedComponent, SavedDivision, SavedSearch};
use crate::schedule::threads::Next;
use crate::{Vertex, Weight, lock};

/// The work of going through the parts, for each. A turn is long enough to make that a small
/// matter.
const WORK_PER_PART: u64 = 10;

/// A part keeps the thread for this much work, so that an easy one is settled in one visit.
const VISIT: u64 = 500_000;

/// The work of making a small part's portfolio, and of giving it up.
const CLOSING_WORK: u64 = 2000;

pub struct Parts<'a> {
    whole: &'a Component<'a>,
    division: Arc<Division>,
    /// The weight that lifting adds to the parts' sets.
    gain: Weight,
    state: Mutex<State<'a>>,
}

struct State<'a> {
    parts: Vec<Part<'a>>,
    /// The parts that may be open, by their work for their gap.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    /// The best of the parts' values, and the sum of their bounds.
    best_value: Weight,
    bound_sum: u128,
}

struct Part<'a> {
    /// All that is known of it while it has no portfolio.
    saved: SavedComponent,
    portfolio: Option<Arc<Portfolio<'a>>>,
    value: Weight,
    bound: Weight,
    work: u64,
    /// A saved floor may settle it while its bound is still above the present one.
    is_settled: bool,
}

impl<'a> Parts<'a> {
    /// Each part starts with a quick set.
    pub fn new(whole: &'a Component<'a>, division: Division) -> Self {
        let of_kernel = |KernelComponent { graph, weights, .. }: &KernelComponent| SavedSearch {
            best: greedy::of_rows(graph, Weights::Given(weights)),
            bound: clique_cover_bound(graph, weights, whole.resources.stop).unwrap_or(Weight::MAX),
            ..SavedSearch::default()
        };
        let searches: Vec<SavedSearch> = match &division {
            Division::Kernel(kernel) => kernel.components.iter().map(of_kernel).collect(),
            Division::Sum(parts) | Division::Best(parts) => {
                let is_member = whole.given.flags(&whole.some_set());
                parts.iter().map(|vertices| first_search(vertices, &is_member)).collect()
            }
        };
        let parts = searches.into_iter().map(SavedComponent::from).collect();
        Self::resumed(whole, SavedDivision { division: Arc::new(division), parts })
    }

    pub fn resumed(
        whole: &'a Component<'a>,
        SavedDivision { division, parts }: SavedDivision,
    ) -> Self {
        let new_part = |(index, saved): (usize, SavedComponent)| {
            let weights = weights_of(whole, &division, index);
            let SavedSearch { best, floor, bound, .. } = &saved.search;
            let value = Weights::Given(&weights).sum(best);
            let bound = *bound.max(floor).max(&value).min(&weights.iter().sum());
            Part { saved, portfolio: None, value, bound, work: 0, is_settled: false }
        };
        let parts: Vec<Part<'_>> = parts.into_iter().enumerate().map(new_part).collect();
        let queue = parts
            .iter()
            .enumerate()
            .map(|(index, part)| Reverse((part.priority(), index)))
            .collect();
        let gain = match &*division {
            Division::Kernel(kernel) => {
                whole.given_weights().sum(&kernel.lifting.lift(whole.len(), []))
            }
            Division::Sum(_) | Division::Best(_) => 0,
        };
        let best_value = parts.iter().map(|part| part.value).max().unwrap_or(0);
        let bound_sum = parts.iter().map(|part| u128::from(part.bound)).sum();
        Self {
            whole,
            division,
            gain,
            state: Mutex::new(State { parts, queue, best_value, bound_sum }),
        }
    }

    /// A kernel may have lost structure that the graph had, so it does not replace the graph.
    pub fn is_kernel(&self) -> bool {
        matches!(*self.division, Division::Kernel(_))
    }

    /// The value and the bound of the parts together.
    pub fn totals(&self) -> (Weight, Weight) {
        let state = lock(&self.state);
        let each = state.parts.iter().map(|part| (part.value, part.bound));
        each.fold((self.gain, self.gain), |all, part| match *self.division {
            Division::Best(_) => (all.0.max(part.0), all.1.max(part.1)),
            _ => (all.0 + part.0, all.1 + part.1),
        })
    }

    /// Visits open parts until the turn is over. It is done when there are none.
    pub fn take_turn(&self, turn: &mut Turn<'_>) -> Next {
        let overhead = WORK_PER_PART * lock(&self.state).parts.len() as u64;
        turn.length = turn.length.max(20 * overhead);
        turn.spend(overhead);
        while turn.has_time_left() {
            let Some((index, portfolio)) = self.next_open() else { return Next::Done };
            let (mut work, mut next) = (0, Next::Ready);
            while next == Next::Ready && work < VISIT.min(turn.length) {
                let turn_work;
                (next, turn_work) = portfolio.take_turn();
                work += turn_work;
            }
            // A part may be settled before it has had a turn.
            work += if next == Next::Done { CLOSING_WORK } else { 0 };
            turn.delegated_work += work;
            self.update(index, &portfolio, work);
            if work == 0 {
                break;
            }
        }
        if turn.delegated_work > 0 { Next::Ready } else { Next::Waiting }
    }

    /// It stays in the queue, since other threads may join in.
    fn next_open(&self) -> Option<(usize, Arc<Portfolio<'a>>)> {
        let State { parts, queue, best_value, bound_sum } = &mut *lock(&self.state);
        let whole_floor = self.whole.incumbent.floor().saturating_mul(self.whole.unit);
        loop {
            let Reverse((_, index)) = queue.pop()?;
            let part = &mut parts[index];
            // A part is of interest only as far as it could lift the whole above its floor.
            let floor = match *self.division {
                Division::Best(_) => whole_floor.max(*best_value),
                _ => whole_floor.saturating_sub(self.gain + *bound_sum as Weight - part.bound),
            };
            if part.is_settled || part.bound <= floor.max(part.value) {
                part.portfolio.iter().for_each(|portfolio| portfolio.raise_floor(floor));
                continue;
            }
            if part.portfolio.is_none() {
                part.portfolio = Some(Arc::new(self.new_portfolio(index, &part.saved)?));
            }
            let portfolio = part.portfolio.clone()?;
            portfolio.raise_floor(floor);
            part.work += VISIT;
            queue.push(Reverse((part.priority(), index)));
            return Some((index, portfolio));
        }
    }

    fn new_portfolio(&self, index: usize, saved: &SavedComponent) -> Option<Portfolio<'a>> {
        let Component { resources, is_clique, depth, .. } = self.whole;
        let (graph, is_clique) = match &*self.division {
            Division::Kernel(kernel) => {
                (Adjacency::Sparse(kernel.components[index].graph.clone()), false)
            }
            Division::Sum(parts) | Division::Best(parts) => {
                let part = self
                    .whole
                    .most_compact()
                    .restricted(&parts[index])
                    .and_then(Adjacency::compacted);
                (
                    part.inspect_err(|error| _ = resources.failure.set(error.clone())).ok()?,
                    *is_clique,
                )
            }
        };
        let weights = Cow::Owned(weights_of(self.whole, &self.division, index));
        let mut component =
            Component::new(resources, Cow::Owned(graph), is_clique, Some(weights), None)
                .with_few_edges_made();
        (component.depth, component.is_kernel) = (depth + 1, self.is_kernel());
        component.is_shortlist = self.whole.is_shortlist;
        Some(Portfolio::of(component, saved))
    }

    /// Learns where a part stands after a visit of `work`.
    fn update(&self, index: usize, portfolio: &Portfolio<'_>, work: u64) {
        let settled = if portfolio.is_settled() { portfolio.save() } else { None };
        let (bound, value) = portfolio.bound_and_value();
        let State { parts, best_value, bound_sum, .. } = &mut *lock(&self.state);
        let part = &mut parts[index];
        *bound_sum -= u128::from(part.bound.saturating_sub(bound));
        *best_value = value.max(*best_value);
        (part.bound, part.value) = (part.bound.min(bound), part.value.max(value));
        part.work += work.saturating_sub(VISIT);
        if let Some(saved) = settled {
            (part.saved, part.portfolio, part.is_settled) = (saved, None, true);
        }
    }

    /// The portfolios at work, with the numbers of their parts.
    pub fn portfolios(&self) -> Vec<(usize, Arc<Portfolio<'a>>)> {
        let state = lock(&self.state);
        let each = state.parts.iter().enumerate();
        each.filter_map(|(index, part)| Some((index, part.portfolio.clone()?))).collect()
    }

    /// The best set of each part, in the division's numbers.
    pub fn sets(&self) -> Vec<Vec<Vertex>> {
        for (index, portfolio) in self.portfolios() {
            let best = portfolio.best();
            self.update(index, &portfolio, 0);
            let part = &mut lock(&self.state).parts[index];
            if part.portfolio.is_some() {
                part.saved.search.best = best;
            }
        }
        let in_whole = |(vertices, part): (&[Vertex], &Part<'_>)| {
            part.saved.search.best.iter().map(|&member| vertices[member as usize]).collect()
        };
        self.division.parts().into_iter().zip(&lock(&self.state).parts).map(in_whole).collect()
    }

    /// Offers the whole the parts' sets together, and their bound. That takes linear time.
    pub fn report(&self, turn: &mut Turn<'_>) {
        let sets = self.sets();
        match &*self.division {
            Division::Kernel(kernel) => {
                turn.offer(&kernel.lifting.lift(self.whole.len(), sets.concat()))
            }
            Division::Sum(_) => turn.offer(&sets.concat()),
            Division::Best(_) => sets.iter().for_each(|set| turn.offer(set)),
        }
        turn.tighten(self.totals().1 / self.whole.unit);
    }

    /// `None` if the run is stopped while another thread is still in a turn.
    pub fn save(&self) -> Option<SavedDivision> {
        let each = |part: &Part<'a>| (part.portfolio.clone(), part.saved.clone());
        let parts: Vec<_> = lock(&self.state).parts.iter().map(each).collect();
        let save = |(portfolio, saved): (Option<Arc<Portfolio<'_>>>, _)| {
            portfolio.map_or(Some(saved), |portfolio| portfolio.save())
        };
        let parts = parts.into_iter().map(save).collect::<Option<_>>()?;
        Some(SavedDivision { division: Arc::clone(&self.division), parts })
    }
}

impl Part<'_> {
    /// The least goes first. Positive floats are in the order of their bits.
    fn priority(&self) -> u64 {
        ((self.work + VISIT) as f64 / self.bound.saturating_sub(self.value).max(1) as f64).to_bits()
    }
}

/// It starts from the members among its `vertices`, or else from the first of those.
pub fn first_search(vertices: &[Vertex], is_member: &[bool]) -> SavedSearch {
    let members = (0..).zip(vertices).filter(|&(_, &vertex)| is_member[vertex as usize]);
    let mut best: Vec<Vertex> = members.map(|(position, _)| position).collect();
    best.resize(best.len().max(1), 0);
    SavedSearch { best, ..SavedSearch::default() }
}

fn weights_of(whole: &Component<'_>, division: &Division, index: usize) -> Vec<Weight> {
    match division {
        Division::Kernel(kernel) => kernel.components[index].weights.clone(),
        Division::Sum(parts) | Division::Best(parts) => {
            whole.given_weights().of_each(&parts[index])
        }
    }
}
