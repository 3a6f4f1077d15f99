//! The tasks that need groups: one prices them, and the other packs them by those prices.

use std::sync::Arc;

use super::Task;
use crate::bound::linear_programme::Sifting;
use crate::local_search::repacking::{Losses, Repacking};
use crate::portfolio::blackboard::Blackboard;
use crate::portfolio::component::Component;
use crate::portfolio::turn::Turn;
use crate::schedule::threads::Next;
use crate::{Vertex, Weight, lock};

/// A round is idle if its bound has not closed this part of its gap. After a few of those come
/// cuts, and after many the end.
const LEAST_PROGRESS: f64 = 0.002;
const IDLE_ROUNDS_BEFORE_CUTS: u32 = 3;
const MOST_IDLE_ROUNDS: u32 = 12;
const ROUNDS_PER_SEPARATION: u32 = 2;

/// The work of [`Losses::new`], for each entry.
const LOSSES_WORK: u64 = 15;

/// The first run of repacking has this many steps for each group, and each later one twice as many.
const FIRST_STEPS_PER_GROUP: f64 = 0.5;

/// A run starts at this part of the mean loss, and cools to nothing.
const HEAT: f64 = 0.3;

const LEAST_SHARE_FACTOR: f64 = 0.1;

pub fn start_prices<'a>(blackboard: &Blackboard<'a>, _: u64) -> Option<Task<'a>> {
    let component = blackboard.component;
    let sifting = Sifting::new(component.groups()?, component.listed_weights());
    let mut pricing = Pricing {
        sifting,
        is_round_over: true,
        bound: Weight::MAX,
        idle_rounds: 0,
        rounds_with_cuts: 0,
    };
    Some(Box::new(move |blackboard, turn| {
        let before = pricing.sifting.work;
        let goes_on = pricing.advance(blackboard, turn).is_some();
        turn.spend(pricing.sifting.work - before);
        if goes_on { Next::Ready } else { Next::Done }
    }))
}

struct Pricing<'a> {
    sifting: Sifting<'a>,
    is_round_over: bool,
    /// The least that it has proven.
    bound: Weight,
    idle_rounds: u32,
    rounds_with_cuts: u32,
}

impl Pricing<'_> {
    /// `None` once there is no more to gain, or the run is stopped.
    fn advance(&mut self, blackboard: &Blackboard<'_>, turn: &mut Turn<'_>) -> Option<()> {
        let Component { incumbent, resources, cuts, .. } = blackboard.component;
        if !std::mem::take(&mut self.is_round_over) {
            self.is_round_over = self.sifting.advance(turn.length, resources.stop)?;
            return Some(());
        }
        let prices = self.sifting.polished(resources.stop)?;
        turn.tighten(prices.bound);
        cuts.offer_promise(prices.bound, self.sifting.promise());
        let (progress, gap) = (
            self.bound.saturating_sub(prices.bound),
            prices.bound.saturating_sub(incumbent.floor()),
        );
        self.idle_rounds =
            if progress as f64 > LEAST_PROGRESS * gap as f64 { 0 } else { self.idle_rounds + 1 };
        self.bound -= progress;
        if self.rounds_with_cuts == 0 {
            // Repacking knows only the given groups, so prices that rest on cuts are no use to it.
            if progress > 0 {
                *lock(&blackboard.prices) = Some(Arc::new(prices.of_groups));
            }
            if self.idle_rounds < IDLE_ROUNDS_BEFORE_CUTS {
                return Some(());
            }
        }
        // A tree with edges has more kinds of cut, and is not caught once it is ahead.
        if self.idle_rounds >= MOST_IDLE_ROUNDS || incumbent.ceiling() < self.bound {
            return None;
        }
        if self.rounds_with_cuts.is_multiple_of(ROUNDS_PER_SEPARATION) {
            self.sifting.add_cuts(resources.stop)?;
        }
        self.rounds_with_cuts += 1;
        Some(())
    }
}

pub fn start_repacking<'a>(blackboard: &Blackboard<'a>, seed: u64) -> Option<Task<'a>> {
    let component = blackboard.component;
    let (groups, weights) = (component.groups()?, component.listed_weights());
    let mut search = Repacking::new(groups, weights, seed);
    let (mut run, mut share_factor): (Option<Run>, f64) = (None, 1.0);
    let mut steps = (FIRST_STEPS_PER_GROUP * groups.count() as f64).max(50.0);
    Some(Box::new(move |blackboard, turn| {
        turn.share_factor = share_factor;
        let Some(current) = &mut run else {
            let Some(prices) = lock(&blackboard.prices).clone() else { return Next::Waiting };
            let (losses, start) = (Losses::new(groups, weights, &prices), component.some_set());
            turn.spend(LOSSES_WORK * groups.entry_count() as u64);
            turn.offer(&start);
            search.move_to(&start);
            let heat = HEAT * search.mean_loss(&losses);
            run =
                Some(Run { losses, cooling: heat / steps, steps_left: steps, peak: search.weight });
            return Next::Ready;
        };
        // Copying a large set at each gain would take longer than the steps.
        let keeps_peaks = 20 * turn.length > (groups.count() as u64).pow(2);
        if let Some(set) =
            current.advance(&mut search, turn, component.incumbent.best(), keeps_peaks)
        {
            turn.offer(&set);
        }
        if current.steps_left <= 0.0 {
            // The tasks of a kernel are in no contest with this one, so it gives way to them
            // itself.
            let is_overtaken = component.incumbent.best() > current.peak;
            share_factor = if is_overtaken {
                (share_factor / 2.0).max(LEAST_SHARE_FACTOR)
            } else {
                (2.0 * share_factor).min(1.0)
            };
            (run, steps) = (None, 2.0 * steps);
        }
        Next::Ready
    }))
}

/// One run of repacking, from warm to cold.
struct Run {
    losses: Losses,
    /// The fall in temperature at each step.
    cooling: f64,
    steps_left: f64,
    /// The weight of its best set so far.
    peak: Weight,
}

impl Run {
    /// Returns a set that beats `record`, if it ends the turn with one, or if it `keeps_peaks` and
    /// has passed one.
    fn advance(
        &mut self,
        search: &mut Repacking<'_>,
        turn: &mut Turn<'_>,
        mut record: Weight,
        keeps_peaks: bool,
    ) -> Option<Vec<Vertex>> {
        let mut best = None;
        while self.steps_left > 0.0 && turn.has_time_left() {
            let before = search.work;
            search.step(&self.losses, self.cooling * self.steps_left);
            self.steps_left -= 1.0;
            self.peak = self.peak.max(search.weight);
            turn.spend(search.work - before);
            if keeps_peaks && search.weight > record {
                (record, best) = (search.weight, Some(search.set()));
            }
        }
        (search.weight > record).then(|| search.set()).or(best)
    }
}
