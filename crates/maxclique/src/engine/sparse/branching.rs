//! What a node takes from a fractional solution: a vertex to branch on, and a set.

use super::fixings::Fixings;
use crate::bound::linear_programme::NEARLY_WHOLE;
use crate::graph::{Conflicts, in_order};
use crate::{Vertex, Weight};

/// The free vertex whose two branches move the most weight, by the product of the two. Where all values are
/// whole, it is the one with the heaviest neighbours.
pub fn choose_vertex<'a>(
    graph: impl Into<Conflicts<'a>>,
    weights: &[Weight],
    fixings: &Fixings,
    values: &[f64],
) -> Option<Vertex> {
    let share = |vertex: Vertex| {
        weights[vertex as usize] as f64 * (values[vertex as usize].max(0.0) + NEARLY_WHOLE)
    };
    let of_free = |vertices: &[Vertex]| {
        vertices
            .iter()
            .filter(|&&vertex| fixings.is_free(vertex))
            .map(|&vertex| share(vertex))
            .sum::<f64>()
    };
    let graph = graph.into();
    let group_sums: Vec<f64> = match graph {
        Conflicts::Lists(..) => Vec::new(),
        Conflicts::Groups(groups) => groups.members.rows().map(of_free).collect(),
    };
    let score = |vertex: Vertex| {
        let of_neighbours = match graph {
            Conflicts::Lists(rows, _) => of_free(rows.row(vertex)),
            Conflicts::Groups(groups) => {
                let own = groups.memberships.row(vertex).iter();
                own.map(|&group| (group_sums[group as usize] - share(vertex)).max(0.0)).sum()
            }
        };
        let value = values[vertex as usize].clamp(NEARLY_WHOLE, 1.0 - NEARLY_WHOLE);
        (value * (1.0 - value) * of_neighbours).to_bits()
    };
    fixings.free().max_by_key(|&vertex| score(vertex))
}

/// A maximal set that has the chosen vertices, and then takes free ones by falling value.
pub fn round(graph: Conflicts<'_>, fixings: &Fixings, values: &[f64]) -> Vec<Vertex> {
    let order = in_order(
        fixings.free().map(|vertex| ((255.0 * (1.0 - values[vertex as usize])) as u8, vertex)),
    );
    let (mut set, mut is_blocked): (Vec<Vertex>, _) =
        (fixings.chosen().collect(), vec![false; graph.len()]);
    for vertex in order {
        if !is_blocked[vertex as usize] {
            set.push(vertex);
            graph.for_each_barred(vertex, |other| is_blocked[other as usize] = true);
        }
    }
    set
}
