//! Takes the cliques from the searchers. They are passed on in batches, so that threads seldom meet.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use crate::Vertex;
use crate::stop::StopCondition;

/// A batch is passed on once it has this many vertices, and so still fits the cache.
const BATCH_VERTICES: usize = 1 << 13;

/// Is shown each batch on the thread that made it, and may end the list.
pub type BatchVisitor<'a> = &'a (dyn Fn(&Batch) -> ControlFlow<()> + Sync);

/// Some sets, each in increasing order.
#[derive(Debug, Clone, Default)]
pub struct Batch {
    vertices: Vec<usize>,
    ends: Vec<usize>,
}

impl Batch {
    #[cfg(feature = "internals")]
    pub fn of_one(set: &[usize]) -> Self {
        Self { vertices: set.to_vec(), ends: vec![set.len()] }
    }

    pub fn sets(&self) -> impl Iterator<Item = &[usize]> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.vertices[start..end])
    }
}

/// Where the sets of all searchers go.
pub struct Output<'a> {
    /// The vertices that every set has besides those of the search.
    fixed: &'a [usize],
    visitor: Option<BatchVisitor<'a>>,
    stop: &'a StopCondition,
    /// Whether the visitor has ended the list, and whether any set has been dropped.
    is_ended: AtomicBool,
    is_cut_short: AtomicBool,
    /// How many sets have each number of vertices besides the fixed ones.
    counts: Mutex<Vec<u64>>,
}

impl<'a> Output<'a> {
    /// Without a `visitor` it only counts. A break halts `stop`.
    pub fn new(
        fixed: &'a [usize],
        visitor: Option<BatchVisitor<'a>>,
        stop: &'a StopCondition,
    ) -> Self {
        Self {
            fixed,
            visitor,
            stop,
            is_ended: AtomicBool::new(false),
            is_cut_short: AtomicBool::new(false),
            counts: Mutex::default(),
        }
    }

    /// Adds sets that need no search.
    pub fn add_all<Set: IntoIterator<Item = usize>>(&self, sets: impl Iterator<Item = Set>) {
        let mut collector = Collector::new(self, &[]);
        sets.for_each(|set| collector.add_named(set.into_iter()));
        collector.flush();
    }

    /// Whether it has passed on every set that it was given.
    pub fn is_whole(&self) -> bool {
        !self.is_ended.load(Ordering::Relaxed) && !self.is_cut_short.load(Ordering::Relaxed)
    }

    /// Each size with its count, once every searcher is dropped.
    pub fn counts(&self) -> impl Iterator<Item = (usize, u64)> {
        let counts = self.counts.lock().unwrap_or_else(PoisonError::into_inner).clone();
        (self.fixed.len()..).zip(counts).filter(|&(_, count)| count > 0)
    }
}

/// One searcher's part of the output.
pub struct Collector<'a> {
    output: &'a Output<'a>,
    names: &'a [Vertex],
    counts: Vec<u64>,
    batch: Batch,
    /// A subtree cannot pause, and listing its sets takes long if they are large. So after a stop they are dropped.
    has_stopped: bool,
    /// The work of listing, in the searcher's units.
    pub work: u64,
}

impl<'a> Collector<'a> {
    pub fn new(output: &'a Output<'a>, names: &'a [Vertex]) -> Self {
        Self {
            output,
            names,
            counts: Vec::new(),
            batch: Batch::default(),
            has_stopped: false,
            work: 0,
        }
    }

    /// If not, it only needs to be told of sizes.
    pub fn is_listing(&self) -> bool {
        self.output.visitor.is_some()
    }

    /// The counts of the `len` sizes from `first` on.
    #[inline]
    pub fn counts_from(&mut self, first: usize, len: usize) -> &mut [u64] {
        if self.counts.len() < first + len {
            self.counts.resize(first + len, 0);
        }
        &mut self.counts[first..first + len]
    }

    #[inline]
    pub fn add(&mut self, chosen: &[Vertex], more: impl Iterator<Item = Vertex>) {
        if self.is_listing() {
            let names = self.names;
            self.add_named(chosen.iter().copied().chain(more).map(|v| names[v as usize] as usize));
        } else {
            self.counts_from(chosen.len() + more.count(), 1)[0] += 1;
        }
    }

    fn add_named(&mut self, members: impl Iterator<Item = usize>) {
        if !self.is_listing() {
            self.counts_from(members.count(), 1)[0] += 1;
            return;
        }
        if self.has_stopped {
            self.output.is_cut_short.store(true, Ordering::Relaxed);
            return;
        }
        let Batch { vertices, ends } = &mut self.batch;
        let start = vertices.len();
        members.for_each(|member| vertices.push(member));
        let size = vertices.len() - start;
        vertices.extend(self.output.fixed);
        vertices[start..].sort_unstable();
        ends.push(vertices.len());
        self.work += 10 * (vertices.len() - start) as u64;
        self.counts_from(size, 1)[0] += 1;
        if self.batch.vertices.len() >= BATCH_VERTICES {
            self.flush();
            self.has_stopped = self.output.stop.has_stopped();
        }
    }

    pub fn flush(&mut self) {
        let Some(visitor) = self.output.visitor.filter(|_| !self.batch.ends.is_empty()) else {
            return;
        };
        if !self.output.is_ended.load(Ordering::Relaxed) && visitor(&self.batch).is_break() {
            self.output.is_ended.store(true, Ordering::Relaxed);
            self.output.stop.halt();
        }
        self.batch.vertices.clear();
        self.batch.ends.clear();
    }
}

impl Drop for Collector<'_> {
    fn drop(&mut self) {
        let mut totals = self.output.counts.lock().unwrap_or_else(PoisonError::into_inner);
        let len = totals.len().max(self.counts.len());
        totals.resize(len, 0);
        totals.iter_mut().zip(&self.counts).for_each(|(total, count)| *total += count);
    }
}
