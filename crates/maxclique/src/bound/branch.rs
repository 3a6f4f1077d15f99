//! What a bound leaves to be searched.

use crate::Weight;

/// A candidate that needs a branch.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Branch {
    /// Its row in the node's matrix.
    pub row: u32,
    /// The most that this branch, or a later one, can add to the chosen vertices.
    pub gain: Weight,
    pub kind: BranchKind,
}

impl Branch {
    #[inline(always)]
    pub fn take(row: u32, gain: impl Into<Weight>) -> Self {
        Self { row, gain: gain.into(), kind: BranchKind::Take }
    }
}

/// What a branch does. [`Choice`](crate::engine::Choice) describes those that lead to a node.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum BranchKind {
    #[default]
    Take,
    /// It only drops its row from the candidates. A node's last branch is never of this kind.
    Skip,
    ReachBound,
    StayWithinBound,
}
