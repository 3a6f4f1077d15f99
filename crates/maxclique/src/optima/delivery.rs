use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use crate::Error;
use crate::stop::StopCondition;

/// Is shown each solution, and may end the list.
pub type Visit<'a> = &'a mut (dyn FnMut(&[usize]) -> ControlFlow<()> + Send);

/// Passes solutions from the workers to the caller.
pub struct Delivery<'a> {
    stop: &'a StopCondition,
    /// It is shown at once, as the second search may take long to reach any.
    first: Vec<usize>,
    state: Mutex<DeliveryState<'a>>,
}

struct DeliveryState<'a> {
    visit: Visit<'a>,
    end: Option<Result<(), Error>>,
}

impl<'a> Delivery<'a> {
    pub fn new(
        visit: &'a mut (dyn FnMut(&[usize]) -> ControlFlow<()> + Send + '_),
        stop: &'a StopCondition,
        first: &[usize],
    ) -> Self {
        let delivery = Self {
            stop,
            first: first.to_vec(),
            state: Mutex::new(DeliveryState { visit, end: None }),
        };
        delivery.pass_on(Ok(first.to_vec()));
        delivery
    }

    pub fn show(&self, solution: Result<Vec<usize>, Error>) {
        if solution.as_ref() != Ok(&self.first) {
            self.pass_on(solution);
        }
    }

    fn pass_on(&self, solution: Result<Vec<usize>, Error>) {
        // After a panic in the caller's function, it is not called again.
        let Ok(mut state) = self.state.lock() else { return };
        if state.end.is_some() {
            return;
        }
        state.end = solution.map(|vertices| (state.visit)(&vertices).break_value()).transpose();
        if state.end.is_some() {
            self.stop.halt();
        }
    }

    /// Whether the caller has ended the list.
    pub fn was_ended(self) -> Result<bool, Error> {
        let state = self.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        Ok(state.end.transpose()?.is_some())
    }
}
