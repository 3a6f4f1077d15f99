//! The tasks that need groups: one prices them, and the other packs them by those prices.

use std::sync::Arc;

use super::Task;
use crate::bound::linear_programme::Sifting;
use crate::local_search::repacking::{Losses, Repacking};
use crate::lock;
use crate::portfolio::blackboard::Blackboard;
use crate::schedule::threads::Next;

/// Pricing ends after this many rounds in which its bound has not closed this part of its gap.
const MOST_IDLE_ROUNDS: u32 = 12;
const LEAST_PROGRESS: f64 = 0.002;

/// The work of [`Losses::new`], for each entry.
const LOSSES_WORK: u64 = 15;

/// The first run of repacking has this many steps for each group, and each later one twice as many.
const FIRST_STEPS_PER_GROUP: f64 = 0.5;

/// A run starts at this part of the mean loss, and cools to nothing.
const HEAT: f64 = 0.3;

pub fn start_prices<'a>(blackboard: &Blackboard<'a>, _: u64) -> Option<Task<'a>> {
    let (component, stop) = (blackboard.component, blackboard.component.resources.stop);
    let (groups, weights) = (component.groups()?, component.listed_weights());
    let mut sifting = Sifting::new(groups, weights);
    let (mut best_bound, mut idle_rounds, mut is_round_over) = (u64::MAX, 0, true);
    Some(Box::new(move |blackboard, turn| {
        let before = sifting.work;
        if std::mem::take(&mut is_round_over) {
            let Some(prices) = sifting.polished(stop) else { return Next::Done };
            turn.tighten(prices.bound);
            let gap = prices.bound.saturating_sub(component.incumbent.floor());
            let progress = best_bound.saturating_sub(prices.bound);
            idle_rounds =
                if progress as f64 > LEAST_PROGRESS * gap as f64 { 0 } else { idle_rounds + 1 };
            if progress > 0 {
                best_bound = prices.bound;
                *lock(&blackboard.prices) = Some(Arc::new(prices.of_groups));
            }
        } else {
            let Some(has_ended) = sifting.advance(turn.length, stop) else { return Next::Done };
            is_round_over = has_ended;
        }
        turn.spend(sifting.work - before);
        if idle_rounds < MOST_IDLE_ROUNDS { Next::Ready } else { Next::Done }
    }))
}

pub fn start_repacking<'a>(blackboard: &Blackboard<'a>, seed: u64) -> Option<Task<'a>> {
    let component = blackboard.component;
    let (groups, weights) = (component.groups()?, component.listed_weights());
    let mut search = Repacking::new(groups, weights, seed);
    let mut run: Option<Run> = None;
    let mut steps = (FIRST_STEPS_PER_GROUP * groups.count() as f64).max(50.0);
    Some(Box::new(move |blackboard, turn| {
        let Some(Run { losses, heat, steps_left }) = &mut run else {
            let Some(prices) = lock(&blackboard.prices).clone() else { return Next::Waiting };
            let (losses, start) = (Losses::new(groups, weights, &prices), component.some_set());
            turn.spend(LOSSES_WORK * groups.entry_count() as u64);
            turn.offer(&start);
            search.move_to(&start);
            run = Some(Run { heat: HEAT * search.mean_loss(&losses), losses, steps_left: steps });
            return Next::Ready;
        };
        let (mut record, mut best) = (component.incumbent.best(), None);
        while *steps_left > 0.0 && turn.has_time_left() {
            let before = search.work;
            search.step(losses, *heat * *steps_left / steps);
            *steps_left -= 1.0;
            turn.spend(search.work - before);
            // Copying a large set at each gain would take longer than the steps.
            if search.weight > record && 20 * turn.length > (groups.count() as u64).pow(2) {
                (record, best) = (search.weight, Some(search.set()));
            }
        }
        if let Some(set) = (search.weight > record).then(|| search.set()).or(best) {
            turn.offer(&set);
        }
        if *steps_left <= 0.0 {
            (run, steps) = (None, 2.0 * steps);
        }
        Next::Ready
    }))
}

struct Run {
    losses: Losses,
    heat: f64,
    steps_left: f64,
}
