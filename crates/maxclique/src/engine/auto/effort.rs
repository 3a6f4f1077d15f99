//! What a worker learns of which techniques pay on its graph. None of it affects soundness.

/// Rests a technique that keeps failing, for longer and longer.
#[derive(Debug, Default)]
pub struct Patience {
    failures: u32,
    rest: u32,
}

impl Patience {
    pub fn is_due(&mut self) -> bool {
        self.rest = self.rest.saturating_sub(1);
        self.rest == 0
    }

    pub fn record(&mut self, has_paid: bool) {
        self.failures = if has_paid { self.failures / 2 } else { (self.failures + 1).min(256) };
        self.rest = self.failures / 4;
    }
}

/// How many branches a node may have and still go to the sieve.
///
/// A wide mesh saves upper nodes. But the sieve's order grows staler with depth, and its matrix is
/// larger than deep nodes need. The sum is least when it takes a few times the upper nodes' work.
#[derive(Debug)]
pub struct Mesh(f32);

impl Mesh {
    const WIDEST: f32 = 64.0;

    /// Leaves both the sieve and the upper tree some work, even in a tiny graph.
    pub const FINE: Self = Self(3.0);

    /// The sparser the graph, the smaller the subtree below each branch.
    pub fn new(density: f32) -> Self {
        Self((90.0 - 72.0 * density).min(Self::WIDEST))
    }

    pub fn branches(&self) -> usize {
        self.0 as usize
    }

    /// Learns of a sifting that took `work`, in a layer of `rows`.
    pub fn record(&mut self, work: u64, rows: usize) {
        /// The work for each row that a sifting should take.
        const TARGET: f32 = 220.0;
        let shortfall = (1.0 - work as f32 / (TARGET * rows as f32)).max(-8.0);
        self.0 = (self.0 * (1.0 + shortfall / 128.0)).clamp(2.0, Self::WIDEST);
    }

    /// Learns of a sifting that gave up.
    pub fn narrow(&mut self) {
        self.0 *= 0.75;
    }
}

/// The share of the candidates that domination has lately removed.
#[derive(Debug, Default)]
pub struct Yield(f32);

impl Yield {
    pub fn record(&mut self, before: usize, after: usize) {
        self.0 += (1.0 - after as f32 / before as f32 - self.0) / 16.0;
    }

    /// If so, the graph is better searched by reducing each node than by sifting or reordering.
    pub fn is_high(&self) -> bool {
        self.0 > 0.08
    }
}
