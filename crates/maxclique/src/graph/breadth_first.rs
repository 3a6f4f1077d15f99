use super::adjacency::Adjacency;
use super::rows::CompressedRows;
use crate::Vertex;
use crate::stop::Poller;

/// The vertices in breadth-first order, and the place of each in it. `None` if `poll` says to stop.
pub fn breadth_first(
    adjacency: &Adjacency,
    poll: &mut Poller<'_>,
) -> Option<(Vec<Vertex>, Vec<Vertex>)> {
    const UNSEEN: Vertex = Vertex::MAX;
    let (mut order, mut places) =
        (Vec::with_capacity(adjacency.len()), vec![UNSEEN; adjacency.len()]);
    let mut visit = |vertex: Vertex, order: &mut Vec<Vertex>| {
        if places[vertex as usize] == UNSEEN {
            places[vertex as usize] = order.len() as Vertex;
            order.push(vertex);
        }
    };
    let mut next = 0;
    for start in adjacency.vertices() {
        visit(start, &mut order);
        while next < order.len() {
            let end = order.len().min(next + CompressedRows::BATCH);
            adjacency.fetch(&order[next..end]);
            for index in std::mem::replace(&mut next, end)..end {
                let vertex = order[index];
                adjacency.neighbours(vertex).for_each(|other| visit(other, &mut order));
                if poll.has_stopped_after(adjacency.degree(vertex)) {
                    return None;
                }
            }
        }
    }
    Some((order, places))
}
