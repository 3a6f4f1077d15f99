use crate::Weight;

/// The cliques that an engine will be asked for.
#[derive(Debug, Clone, Copy)]
#[cfg_attr(feature = "messages", derive(serde::Serialize, serde::Deserialize))]
pub struct Goal {
    /// Only those better than this.
    pub floor: Weight,
    /// One this good ends the search.
    pub enough: Weight,
    /// Whether each of them is wanted, once.
    pub is_listing: bool,
    /// Whether a listing reaches below the optimum. If not, no clique is much better than the
    /// floor.
    pub has_margin: bool,
}

impl Goal {
    pub fn new(target: Option<Weight>) -> Self {
        Self {
            floor: target.unwrap_or(0).saturating_sub(1),
            enough: target.unwrap_or(Weight::MAX),
            is_listing: false,
            has_margin: false,
        }
    }

    /// Above a floor of nothing, or one below a margin, lie cliques that are not maximal, which
    /// only the weighted search lists.
    pub fn lists_every_clique(self) -> bool {
        self.is_listing && (self.floor == 0 || self.has_margin)
    }

    pub fn above(floor: Weight) -> Self {
        Self { floor, ..Self::new(None) }
    }
}
