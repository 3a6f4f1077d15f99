//! The choice of an engine for a component, from what short searches of it show.
//!
//! A node of the matrix engine is a thousand times cheaper, so it wins unless its bound is far looser.

use std::ops::RangeInclusive;

use super::blocks;
use super::method::Method;
use super::probe::{MAX_MATRIX, Probe, SMALL, Tools};
use crate::graph::{CompressedRows, Weights};
use crate::transversal;
use crate::{Vertex, Weight};

/// The work of one probe with the sparse engine.
const WORK_PER_ARC: u64 = 1500;

/// The work of the matrix engine's first try at a small component.
const SMALL_WORK: u64 = 1_000_000;

/// Its second try starts from a better set, and gets this many times the work of a probe with the sparse engine.
const SECOND_TRY: u64 = 4;

/// The matrix engine's block bound may close any gap, and is cheap for up to this many vertices.
const MAX_DENSE_BLOCKS: usize = 1024;

/// No engine will close a gap of this many vertices, and the sparse one has the better answer and bound.
const HOPELESS_GAP: f64 = 40.0;

/// Orbital branching may close a wider one, if the mean orbit has this many vertices.
const HOPELESS_GAP_WITH_SYMMETRY: f64 = 120.0;
const LARGE_ORBIT: usize = 100;

/// The linear programme is worth its cost if it leaves at most this share of the clique cover's gap.
const LINEAR_GAP_SHARE: f64 = 0.3;

/// In a small graph without structure, it also has to leave at most this gap.
const NARROW_GAP: f64 = 3.0;

/// The bound from communities is tried above this average degree.
const BLOCK_DEGREE: usize = 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum EngineKind {
    Matrix,
    Sparse,
}

impl EngineKind {
    /// Probes a component until the choice is plain, which may settle it.
    pub fn choose(probe: &mut Probe<'_>, method: Method, tools: &mut Tools<'_>) -> Self {
        let (len, arcs) = (probe.graph.len(), probe.graph.entry_count());
        if len > MAX_MATRIX {
            return Self::Sparse;
        }
        let most_work = WORK_PER_ARC * arcs as u64;
        if method == Method::Packing {
            probe.try_sparse_engine(tools, |work, is_at_root| is_at_root && work < most_work / 4);
        }
        if len <= SMALL {
            probe.try_matrix_engine(SMALL_WORK, tools);
        }
        // A move costs as much as a vertex has neighbours.
        probe.anneal((1000 * len / arcs.max(1)).clamp(1, 64) as u64, tools);
        if !probe.is_open() {
            return Self::Matrix;
        }

        let mut cover = probe.cover(tools.stop);
        if let Some(cliques) = partition_size(probe, tools) {
            cover = cover.min(cliques as Weight * probe.weights[0]);
            probe.tighten(cover);
            // Annealing falls a little further short on a dense graph, where the matrix engine's own search
            // for such a set is the faster.
            let is_dense = 20 * arcs > len * len;
            let in_sight = probe.known.members.len() + if is_dense { 2 } else { 0 };
            if transversal::is_promising(cliques, in_sight) {
                return if is_dense { Self::Matrix } else { Self::Sparse };
            }
        }
        let gap = probe.gap_to(cover);
        let is_small_and_random = is_small_and_random(probe.graph);
        if gap <= HOPELESS_GAP
            || is_small_and_random
            || gap <= HOPELESS_GAP_WITH_SYMMETRY && probe.has_few_orbits(len / LARGE_ORBIT, tools)
        {
            if method != Method::Packing {
                let most_work = most_work * extra_root_work(probe, cover);
                probe.try_sparse_engine(tools, |work, is_at_root| is_at_root && work < most_work);
            }
            let linear_gap = probe.gap_to(probe.known.bound);
            if linear_gap > LINEAR_GAP_SHARE * probe.gap_to(cover)
                || is_small_and_random && linear_gap > NARROW_GAP
            {
                return Self::Matrix;
            }
        }
        if len <= SMALL {
            probe.try_matrix_engine(SECOND_TRY * most_work, tools);
        } else if len <= MAX_DENSE_BLOCKS {
            probe.add_up_dense_blocks(tools);
        }
        if probe.is_open() && arcs > BLOCK_DEGREE * len {
            probe.try_sparse_engine(tools, |work, _| work < most_work);
            blocks::apply(probe, tools);
        }
        Self::Sparse
    }
}

/// Whether it is too dense to fall apart in the search, and has too few triangles for cliques to bound it.
/// With weights, the clique cover makes such a graph look far harder for the matrix engine than it is.
fn is_small_and_random(graph: &CompressedRows) -> bool {
    const MOST_VERTICES: usize = 320;
    const DEGREES: RangeInclusive<usize> = 5..=16;
    /// At most one path of two edges in this many has adjacent ends.
    const PATHS_PER_TRIANGLE: usize = 6;
    if graph.len() > MOST_VERTICES || !DEGREES.contains(&(graph.entry_count() / graph.len())) {
        return false;
    }
    let (mut paths, mut closed) = (0, 0);
    for row in (0..graph.len() as Vertex).map(|middle| graph.row(middle)) {
        for (index, &end) in row.iter().enumerate() {
            paths += index;
            closed += row[..index].iter().filter(|other| graph.row(end).contains(other)).count();
        }
    }
    PATHS_PER_TRIANGLE * closed <= paths
}

/// How many times the usual work the linear programme gets at the root. Odd cycles can close a wide gap in a
/// sparse graph, after many rounds, and the matrix engine's time grows exponentially with that gap.
fn extra_root_work(probe: &Probe<'_>, cover: Weight) -> u64 {
    /// Below these, domination keeps the matrix engine quick. Above them, triangles leave little to odd cycles.
    const DEGREES: RangeInclusive<usize> = 5..=10;
    const EASY_GAP: f64 = 12.0;
    let is_sparse = DEGREES.contains(&(probe.graph.entry_count() / probe.graph.len()));
    // The matrix engine is quick on a small graph, and with weights it closes a far wider gap.
    if is_sparse && probe.graph.len() > SMALL && Weights::Given(probe.weights).common().is_some() {
        ((probe.gap_to(cover) - EASY_GAP) / 2.0).clamp(0.0, 5.0).exp2() as u64
    } else {
        1
    }
}

/// The number of cliques in a partition of the graph, if its weights are equal.
fn partition_size(probe: &Probe<'_>, tools: &Tools<'_>) -> Option<usize> {
    Weights::Given(probe.weights).common()?;
    transversal::formula_of(probe.graph, tools.stop).map(|formula| formula.clique_count())
}
