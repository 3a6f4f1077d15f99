use crate::bitset::Detected;
use crate::reduce::Rules;
use crate::stop::StopCondition;

/// What the engine may use. Tests turn each part off, so that it cannot hide a fault in another.
#[derive(Clone, Copy)]
pub struct Settings<'a> {
    pub rules: Rules,
    /// Whether small components go to the matrix engine first.
    pub uses_matrix: bool,
    pub uses_cuts: bool,
    /// A programme with more rows than this is solved roughly at first, which finds its cuts for
    /// far less.
    pub most_exact_rows: usize,
    /// A node of a graph of groups gets edges, and so reductions and cuts, once they have this many arcs.
    pub most_made_arcs: usize,
    pub backend: Detected,
    pub stop: &'a StopCondition,
}

impl<'a> Settings<'a> {
    pub fn new(backend: Detected, stop: &'a StopCondition) -> Self {
        Self {
            rules: Rules::IN_PLACE,
            uses_matrix: true,
            uses_cuts: true,
            most_exact_rows: 200,
            most_made_arcs: 1 << 19,
            backend,
            stop,
        }
    }
}
