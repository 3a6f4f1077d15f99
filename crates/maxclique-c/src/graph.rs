use solver::{GraphBuilder, Value};

use crate::boundary::{Code, Failure, array, create, free, guard};
use crate::options::widened;

/// An undirected graph, with vertices numbered from 0. It has its own copy of the edges, without
/// loops or repeats.
pub struct Graph(pub solver::Graph);

/// Makes a graph whose edge `i` joins `ends[2 * i]` and `ends[2 * i + 1]`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn maxclique_graph_from_edges(
    vertex_count: usize,
    ends: *const u32,
    edge_count: usize,
    result: *mut *mut Graph,
) -> Code {
    let make = || {
        // SAFETY: the caller passes two ends for each edge.
        let edges = unsafe { array("ends", ends.cast::<[u32; 2]>(), edge_count) }?;
        let edges = edges.iter().map(|&[u, v]| (u as usize, v as usize));
        Ok(Graph(solver::Graph::from_edges(vertex_count, edges)?))
    };
    // SAFETY: the caller passes a place for the handle.
    unsafe { create(result, make) }
}

/// Makes a graph from compressed rows: vertex `v` is joined to `neighbours[starts[v]]` up to, but
/// not including, `neighbours[starts[v + 1]]`. An edge may be listed from one end or from both.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn maxclique_graph_from_rows(
    vertex_count: usize,
    starts: *const usize,
    neighbours: *const u32,
    neighbour_count: usize,
    result: *mut *mut Graph,
) -> Code {
    let make = || {
        let mut builder = GraphBuilder::new(vertex_count)?;
        // SAFETY: the caller passes a start for each vertex, and an end.
        let starts = unsafe { array("starts", starts, vertex_count + 1) }?;
        // SAFETY: the caller passes that many neighbours.
        let neighbours = unsafe { array("neighbours", neighbours, neighbour_count) }?;
        for (vertex, ends) in starts.windows(2).enumerate() {
            let row = neighbours.get(ends[0]..ends[1]).ok_or_else(|| {
                let (start, end) = (ends[0], ends[1]);
                Failure::invalid(format!(
                    "row {vertex} runs from {start} to {end}, in {neighbour_count} neighbours"
                ))
            })?;
            row.iter().try_for_each(|&other| builder.add_edge(vertex, other as usize))?;
        }
        Ok(Graph(builder.build()?))
    };
    // SAFETY: the caller passes a place for the handle.
    unsafe { create(result, make) }
}

/// Makes a graph in which every two vertices of a group are adjacent, in memory that is linear in the
/// members. Group `g` has `members[starts[g]]` up to, but not including, `members[starts[g + 1]]`. A plain
/// edge is a group of two.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn maxclique_graph_from_groups(
    vertex_count: usize,
    starts: *const usize,
    group_count: usize,
    members: *const u32,
    member_count: usize,
    result: *mut *mut Graph,
) -> Code {
    let make = || {
        let mut builder = GraphBuilder::new(vertex_count)?;
        // SAFETY: the caller passes a start for each group, and an end.
        let starts = unsafe { array("starts", starts, group_count.saturating_add(1)) }?;
        // SAFETY: the caller passes that many members.
        let members = unsafe { array("members", members, member_count) }?;
        for (group, ends) in starts.windows(2).enumerate() {
            let own = members.get(ends[0]..ends[1]).ok_or_else(|| {
                let (start, end) = (ends[0], ends[1]);
                Failure::invalid(format!(
                    "group {group} runs from {start} to {end}, in {member_count} members"
                ))
            })?;
            builder.add_group(widened(own))?;
        }
        Ok(Graph(builder.build()?))
    };
    // SAFETY: the caller passes a place for the handle.
    unsafe { create(result, make) }
}

/// Gives each vertex a weight, so that searches are for the best sum. The weights' magnitudes must
/// add up to at most INT64_MAX, and every result is then exact.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn maxclique_graph_set_integer_weights(
    graph: Option<&mut Graph>,
    weights: *const i64,
    count: usize,
) -> Code {
    // SAFETY: the caller passes that many weights.
    guard(|| set_weights(graph, unsafe { array("weights", weights, count) }?))
}

/// Likewise for fractional weights, which are rounded to 2^-59 of the sum of the positive ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn maxclique_graph_set_weights(
    graph: Option<&mut Graph>,
    weights: *const f64,
    count: usize,
) -> Code {
    // SAFETY: the caller passes that many weights.
    guard(|| set_weights(graph, unsafe { array("weights", weights, count) }?))
}

fn set_weights(
    graph: Option<&mut Graph>,
    weights: &[impl Into<Value> + Copy],
) -> Result<(), Failure> {
    let graph = graph.ok_or_else(|| Failure::null("graph"))?;
    graph.0 = graph.0.clone().with_weights(weights.iter().copied())?;
    Ok(())
}

/// The number of vertices, or 0 for null.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_graph_vertex_count(graph: Option<&Graph>) -> usize {
    graph.map_or(0, |graph| graph.0.vertex_count())
}

/// The number of distinct edges, or 0 for null. For groups, the first call goes through them all.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_graph_edge_count(graph: Option<&Graph>) -> usize {
    graph.map_or(0, |graph| graph.0.edge_count())
}

/// Frees a graph. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn maxclique_graph_free(graph: *mut Graph) {
    // SAFETY: the caller gives up a handle that this library made.
    unsafe { free(graph) }
}
