/// Which techniques the engine may use.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Techniques {
    pub local_search: bool,
    pub propagation: bool,
    pub sieve: bool,
    pub class_lists: bool,
    pub domination: bool,
    pub partition: bool,
    pub arc_consistency: bool,
    pub blocks: bool,
    pub symmetry: bool,
    /// Keep every clique that beats the floor, and not just one of the best.
    pub is_listing: bool,
    /// Treat the graph as large and sparse, whatever it is.
    pub is_sparse: bool,
    /// Use them wherever they apply, even where they would not pay.
    pub is_forced: bool,
}

impl Techniques {
    pub const ALL: Self = Self {
        local_search: true,
        propagation: true,
        sieve: true,
        class_lists: true,
        domination: true,
        partition: true,
        arc_consistency: true,
        blocks: true,
        symmetry: true,
        is_listing: false,
        is_sparse: false,
        is_forced: false,
    };

    /// Those of these that drop no tie.
    pub const fn for_listing(self) -> Self {
        Self { local_search: false, blocks: false, symmetry: false, is_listing: true, ..self }
    }
}
