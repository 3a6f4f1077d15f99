use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use crate::{CancelToken, Progress, Simd, Solution, Value};

/// What to look for.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Problem {
    /// A largest set of vertices of which every two are adjacent.
    #[default]
    Clique,
    /// A largest set of vertices of which no two are adjacent.
    IndependentSet,
    /// A smallest set of vertices that has an end of every edge.
    VertexCover,
}

impl fmt::Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Clique => "clique",
            Self::IndependentSet => "independent-set",
            Self::VertexCover => "vertex-cover",
        })
    }
}

/// Which search to run.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest one available.
    #[default]
    Auto,
    /// McCreesh and Prosser's Algorithm 1, node for node.
    Paper,
}

/// How threads share the search. Each gives an optimal answer; the others are there to be compared
/// with the default.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Split {
    /// Split at the root, then further down whenever a thread runs out of work.
    #[default]
    Resplit,
    /// Each child of the root is one job.
    Distance1,
    /// Each node two levels below the root is one job.
    Distance2,
    /// Each node three levels below the root is one job.
    Distance3,
    /// Split at the root, then a busy thread queues its unstarted branches when another is idle.
    Donation,
    /// Randomised work stealing.
    Stealing,
}

impl Split {
    /// Every way of splitting.
    pub const ALL: &[Self] = &[
        Self::Resplit,
        Self::Distance1,
        Self::Distance2,
        Self::Distance3,
        Self::Donation,
        Self::Stealing,
    ];
}

impl fmt::Display for Split {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Resplit => "resplit",
            Self::Distance1 => "distance-1",
            Self::Distance2 => "distance-2",
            Self::Distance3 => "distance-3",
            Self::Donation => "donation",
            Self::Stealing => "stealing",
        })
    }
}

/// How to search. The defaults find a maximum clique on all cores, however long that takes.
///
/// ```
/// # use std::time::Duration;
/// let options = maxclique::Options::new().threads(4).time_limit(Duration::from_secs(10));
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Options {
    pub(crate) problem: Problem,
    pub(crate) algorithm: Algorithm,
    pub(crate) simd: Simd,
    pub(crate) threads: usize,
    pub(crate) split: Split,
    pub(crate) split_depth: Option<u32>,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) target: Option<Value>,
    pub(crate) gap: Option<f64>,
    pub(crate) within: Option<Value>,
    /// Solutions that are worse than this are of no interest.
    pub(crate) cutoff: Option<Value>,
    /// Each of these lists is increasing. The looped vertices are in no independent set, and so in
    /// every cover.
    pub(crate) include: Option<Arc<[usize]>>,
    pub(crate) exclude: Option<Arc<[usize]>>,
    pub(crate) looped: Option<Arc<[usize]>>,
    pub(crate) start: Option<Arc<[usize]>>,
    pub(crate) is_reproducible: bool,
    pub(crate) cancel: Option<CancelToken>,
    pub(crate) observer: Option<Callback<Progress>>,
    pub(crate) listener: Option<Callback<Solution, ControlFlow<()>>>,
    /// Is told what the solver decides. With one, the observer also hears of each better solution.
    pub(crate) log: Option<Callback<String>>,
}

impl Options {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses what to look for.
    pub fn problem(self, problem: Problem) -> Self {
        Self { problem, ..self }
    }

    /// Chooses the search algorithm.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Chooses the vector back end.
    pub fn simd(self, simd: Simd) -> Self {
        Self { simd, ..self }
    }

    /// Searches on this many threads, the caller's included. The default, 0, means every core that
    /// the process may use. A search that ends within a fraction of a millisecond starts none, and
    /// no search starts more than 4,096.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Chooses how threads share the search.
    pub fn split(self, split: Split) -> Self {
        Self { split, ..self }
    }

    /// How far from the root [`Split::Resplit`] and [`Split::Stealing`] go. The default is 3 for
    /// [`Algorithm::Paper`] and 12 otherwise, and 0 counts as 1.
    pub fn split_depth(self, depth: u32) -> Self {
        Self { split_depth: Some(depth.max(1)), ..self }
    }

    /// Stops this long after the call, with [`Status::TimeLimit`](crate::Status::TimeLimit).
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Looks only for solutions whose size or weight is at least `value`, or at most that for a
    /// vertex cover: stops at the first, or proves that there is none.
    pub fn target(self, value: impl Into<Value>) -> Self {
        Self { target: Some(value.into()), ..self }
    }

    /// Stops with [`Status::GapReached`](crate::Status::GapReached) once the bound differs from the
    /// solution's value by at most `share` of that value, such as 0.01. It is ignored with a
    /// target, and when optimal or best solutions are listed or counted.
    pub fn gap(self, share: f64) -> Self {
        Self { gap: Some(share), ..self }
    }

    /// Has [`for_each_optimum`](crate::for_each_optimum) and [`count_optima`](crate::count_optima)
    /// take every solution, maximal or not, whose value is at most `distance` from the optimum.
    ///
    /// ```
    /// let path = maxclique::Graph::from_edges(3, [(0, 1), (1, 2)])?;
    /// let near = maxclique::count_optima(&path, &maxclique::Options::new().within(1))?;
    /// assert_eq!(near.by_value, [(2.into(), 2), (1.into(), 3)]);
    /// # Ok::<(), maxclique::Error>(())
    /// ```
    pub fn within(self, distance: impl Into<Value>) -> Self {
        Self { within: Some(distance.into()), ..self }
    }

    /// Starts from the solution that has these vertices, and never ends with a worse one. If it is
    /// no solution, it is repaired: of two vertices that cannot go together, the lighter gives way.
    pub fn start(self, vertices: impl IntoIterator<Item = usize>) -> Self {
        Self { start: Some(increasing(vertices).unwrap_or_default()), ..self }
    }

    /// Looks only for solutions that have all of `vertices`, whatever they weigh. It replaces any
    /// earlier list.
    ///
    /// ```
    /// let graph = maxclique::Graph::from_edges(4, [(0, 1), (0, 2), (1, 2), (2, 3)])?;
    /// let solution = maxclique::solve(&graph, &maxclique::Options::new().include([3]))?;
    /// assert_eq!(solution.vertices, [2, 3]);
    /// # Ok::<(), maxclique::Error>(())
    /// ```
    pub fn include(self, vertices: impl IntoIterator<Item = usize>) -> Self {
        Self { include: increasing(vertices), ..self }
    }

    /// Looks only for solutions that have none of `vertices`. It replaces any earlier list.
    pub fn exclude(self, vertices: impl IntoIterator<Item = usize>) -> Self {
        Self { exclude: increasing(vertices), ..self }
    }

    /// Makes a search that finishes give the same vertices on any number of threads, and on any
    /// back end. That takes a second search, which is usually short. Another release or system may
    /// give other vertices.
    pub fn reproducible(self, is_reproducible: bool) -> Self {
        Self { is_reproducible, ..self }
    }

    /// Stops with [`Status::Interrupted`](crate::Status::Interrupted) once `token` is cancelled.
    pub fn cancel_token(self, token: CancelToken) -> Self {
        Self { cancel: Some(token), ..self }
    }

    /// Calls `observer` about 20 times a second, on the thread that called
    /// [`solve`](crate::solve). That thread also searches, so return quickly.
    pub fn on_progress(self, observer: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Callback(Arc::new(observer))), ..self }
    }

    /// Calls `listener` with each better solution, on the thread that called
    /// [`solve`](crate::solve), and at the latest before that returns. Of several that come within
    /// a few milliseconds it may see only the best. Each is what the call would return if it were
    /// stopped there, and a break does just that.
    ///
    /// ```
    /// # use std::ops::ControlFlow;
    /// let graph = maxclique::Graph::from_edges(4, [(0, 1), (0, 2), (1, 2), (2, 3)])?;
    /// let options = maxclique::Options::new().on_solution(|solution| {
    ///     if solution.value >= 3 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    /// });
    /// assert_eq!(maxclique::solve(&graph, &options)?.vertices, [0, 1, 2]);
    /// # Ok::<(), maxclique::Error>(())
    /// ```
    pub fn on_solution(
        self,
        listener: impl Fn(&Solution) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { listener: Some(Callback(Arc::new(listener))), ..self }
    }

    pub(crate) fn log(&self, message: impl FnOnce() -> String) {
        self.log.as_ref().inspect(|log| (log.0)(&message()));
    }
}

/// `None` for an empty list, which threads can then copy without sharing a counter.
pub(crate) fn increasing(vertices: impl IntoIterator<Item = usize>) -> Option<Arc<[usize]>> {
    let mut vertices: Vec<usize> = vertices.into_iter().collect();
    vertices.sort_unstable();
    vertices.dedup();
    (!vertices.is_empty()).then(|| vertices.into())
}

#[derive(Clone)]
pub(crate) struct Callback<T, Reply = ()>(pub Arc<dyn Fn(&T) -> Reply + Send + Sync>);

impl<T, Reply> fmt::Debug for Callback<T, Reply> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Callback")
    }
}
