//! What the engine may do at a node and in presolve, and from what size on.

/// When a technique is used.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Usage {
    Never,
    WhereItPays,
    /// Wherever it is sound, which a test needs to reach it in a small graph.
    #[cfg_attr(not(test), allow(dead_code))]
    Always,
}

impl Usage {
    #[inline(always)]
    pub fn applies(self, would_pay: impl FnOnce() -> bool) -> bool {
        match self {
            Self::Never => false,
            Self::WhereItPays => would_pay(),
            Self::Always => true,
        }
    }

    /// Turns it off for a graph on which it would not pay.
    pub fn limited_to(self, would_pay: impl FnOnce() -> bool) -> Self {
        if self.applies(would_pay) { self } else { Self::Never }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Techniques {
    pub local_search: bool,
    pub sieve: bool,
    pub arc_consistency: bool,
    pub propagation: Usage,
    pub class_lists: Usage,
    pub domination: Usage,
    pub partition: Usage,
    pub symmetry: Usage,
    /// Peeling the graph to a core, which gets a matrix for each neighbourhood.
    pub core: Usage,
    /// Keep every clique that beats the floor, and not just one of the best.
    pub is_listing: bool,
    pub thresholds: Thresholds,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Thresholds {
    /// The work of a short search in presolve. A graph that needs more barely notices its loss.
    pub trial_work: u64,
    /// A node with weights and fewer branches does not repay a matrix and an order of its own.
    pub branches_to_examine: usize,
    /// A sieve at first takes no larger node than this, in its own measure. That then adapts.
    pub first_sifted_size: f32,
    /// The shared matrix of a core has this many of its densest vertices.
    pub core_rows: usize,
}

impl Techniques {
    pub const ALL: Self = Self {
        local_search: true,
        sieve: true,
        arc_consistency: true,
        propagation: Usage::WhereItPays,
        class_lists: Usage::WhereItPays,
        domination: Usage::WhereItPays,
        partition: Usage::WhereItPays,
        symmetry: Usage::WhereItPays,
        core: Usage::WhereItPays,
        is_listing: false,
        thresholds: Thresholds {
            trial_work: 300_000,
            branches_to_examine: 12,
            first_sifted_size: 64.0,
            core_rows: 1024,
        },
    };

    /// The techniques that keep every optimum, so that listing can use them.
    pub const fn for_listing(self) -> Self {
        Self { local_search: false, symmetry: Usage::Never, is_listing: true, ..self }
    }
}
