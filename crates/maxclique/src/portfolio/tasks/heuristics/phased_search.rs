//! Phased local search, which works on a matrix.

use crate::bitset::with_backend;
use crate::local_search::MatrixSearch;
use crate::local_search::phased::PhasedSearch;
use crate::portfolio::blackboard::Blackboard;
use crate::portfolio::component::Component;
use crate::portfolio::tasks::Task;
use crate::schedule::threads::Next;

pub fn start<'a>(blackboard: &Blackboard<'a>, seed: u64) -> Option<Task<'a>> {
    let (component, matrix) = (blackboard.component, blackboard.component.matrix()?);
    with_backend!(component.resources.backend, |backend| task_of(
        component,
        PhasedSearch::new(backend, matrix, seed + 1)
    ))
}

pub fn task_of<'a>(
    component: &'a Component<'a>,
    mut search: impl MatrixSearch + Send + 'a,
) -> Option<Task<'a>> {
    Some(Box::new(move |_, turn| {
        let before = search.work();
        with_backend!(component.resources.backend, |backend| search.run(backend, turn.length));
        turn.spend(search.work() - before);
        turn.offer(search.best());
        if search.work() > before { Next::Ready } else { Next::Done }
    }))
}
