//! The search for an order whose frontiers are small.
//!
//! Each order first eliminates vertices of least degree (Tinney and Walker, 1967), which suits
//! whatever is like a tree. It then sweeps the rest in some direction, and bends that where a
//! frontier would grow (Sloan, 1986). The directions come from a drawing of the graph in the plane.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::TAU;

use super::decomposition::TreeDecomposition;
use crate::Vertex;
use crate::graph::CompressedRows;
use crate::stop::Poller;

/// Each of these rounds moves every vertex of the drawing towards its neighbours.
const SMOOTHING_ROUNDS: usize = 12;

/// Eliminating a vertex takes the square of its degree, so any above this is left to the sweep.
const MOST_ELIMINATED_DEGREE: f64 = 40.0;

#[derive(Clone, Copy)]
struct Recipe {
    eliminated_degree: f64,
    angle: f64,
    /// The places by which a vertex is put back, for each that it would add to the frontier.
    greed: f64,
}

pub struct OrderSearch {
    drawing: Option<[Vec<f32>; 2]>,
    /// The recipe of the best order so far.
    leader: Recipe,
    tries: u32,
    random: fastrand::Rng,
}

impl OrderSearch {
    pub fn new() -> Self {
        let leader = Recipe { eliminated_degree: 2.0, angle: 0.0, greed: 4.0 };
        Self { drawing: None, leader, tries: 0, random: fastrand::Rng::with_seed(1) }
    }

    /// Tries one more order, and returns it if it is expected to make fewer than `states`. `growth`
    /// is as for [`TreeDecomposition::expected_states`].
    pub fn improve_on(
        &mut self,
        graph: &CompressedRows,
        states: f64,
        growth: f64,
        poll: &mut Poller<'_>,
    ) -> Option<TreeDecomposition> {
        let (recipe, most_width) = (self.next_recipe(graph.len()), (states.ln() / growth) as usize);
        let most_degree = most_width.min(recipe.eliminated_degree as usize);
        let (mut order, rest) =
            eliminate_least_degrees(graph, most_degree, &mut self.random, poll)?;
        if order.len() < graph.len() {
            if self.drawing.is_none() {
                self.drawing = draw(graph, poll);
            }
            let ([xs, ys], (sin, cos)) = (self.drawing.as_ref()?, (recipe.angle as f32).sin_cos());
            let mut along: Vec<(f32, Vertex)> = (0..graph.len())
                .filter(|&vertex| rest[vertex].is_some())
                .map(|vertex| (cos * xs[vertex] + sin * ys[vertex], vertex as Vertex))
                .collect();
            along.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            let along: Vec<Vertex> = along.into_iter().map(|(_, vertex)| vertex).collect();
            order.extend(sweep(&rest, &along, recipe.greed, most_width, poll)?);
        }
        let found = TreeDecomposition::new(graph, order, most_width, poll)?;
        (found.expected_states(0, growth) < states).then(|| {
            self.leader = recipe;
            found
        })
    }

    /// The first few are for the usual kinds of graph. After those, every other one is near the
    /// best.
    fn next_recipe(&mut self, len: usize) -> Recipe {
        self.tries += 1;
        let (leader, random) = (self.leader, &mut self.random);
        let mut noise = || random.f64() - 0.5;
        match self.tries {
            1 => leader,
            2 => Recipe { eliminated_degree: MOST_ELIMINATED_DEGREE, ..leader },
            tries if tries % 2 == 0 => Recipe {
                eliminated_degree: (leader.eliminated_degree * noise().exp())
                    .clamp(1.0, MOST_ELIMINATED_DEGREE),
                angle: leader.angle + 2.0 * noise().powi(3),
                greed: leader.greed * noise().exp(),
            },
            _ => Recipe {
                eliminated_degree: MOST_ELIMINATED_DEGREE.powf(0.5 + noise()),
                angle: TAU * noise(),
                greed: (len as f64).powf(0.5 + noise()),
            },
        }
    }
}

/// For each vertex that is left, those that it is joined to, directly or through eliminated ones.
type Rest = Vec<Option<Vec<Vertex>>>;

/// Eliminates a vertex of least degree for as long as that is at most `most_degree`.
fn eliminate_least_degrees(
    graph: &CompressedRows,
    most_degree: usize,
    random: &mut fastrand::Rng,
    poll: &mut Poller<'_>,
) -> Option<(Vec<Vertex>, Rest)> {
    let (mut rest, mut degrees, mut queue) = (Rest::new(), Vec::new(), BinaryHeap::new());
    for (row, vertex) in graph.rows().zip(0..) {
        rest.push(Some(row.to_vec()));
        degrees.push(row.len());
        if row.len() <= most_degree {
            queue.push(Reverse((row.len(), random.u32(..), vertex)));
        }
        (!poll.has_stopped_after(60 + 2 * row.len())).then_some(())?;
    }
    let mut order = Vec::new();
    while let Some(Reverse((degree, _, vertex))) = queue.pop() {
        // A list keeps its eliminated vertices, since taking each out of a hub's would be
        // quadratic.
        let Some(mut frontier) =
            rest[vertex as usize].take_if(|_| degrees[vertex as usize] == degree)
        else {
            continue;
        };
        frontier.retain(|&other| rest[other as usize].is_some());
        for &other in &frontier {
            let (row, degree) = (rest[other as usize].as_mut()?, &mut degrees[other as usize]);
            for &third in frontier.iter().filter(|&&third| third != other) {
                if let Err(at) = row.binary_search(&third) {
                    row.insert(at, third);
                    *degree += 1;
                }
            }
            *degree -= 1;
            if *degree <= most_degree {
                queue.push(Reverse((*degree, random.u32(..), other)));
            }
        }
        order.push(vertex);
        (!poll.has_stopped_after(degree * (80 + 15 * degree))).then_some(())?;
    }
    let is_left: Vec<bool> = rest.iter().map(Option::is_some).collect();
    rest.iter_mut().flatten().for_each(|row| row.retain(|&other| is_left[other as usize]));
    Some((order, rest))
}

/// The vertices of `rest`, roughly as they are in `along`. `None` if the frontier passes
/// `most_width`.
fn sweep(
    rest: &Rest,
    along: &[Vertex],
    greed: f64,
    most_width: usize,
    poll: &mut Poller<'_>,
) -> Option<Vec<Vertex>> {
    let row = |vertex: Vertex| rest[vertex as usize].as_deref().unwrap_or_default();
    let (greed, mut priorities) = ((16.0 * greed) as i64, vec![0; rest.len()]);
    for (&vertex, place) in along.iter().zip(0..) {
        priorities[vertex as usize] = 16 * place + greed * (row(vertex).len() as i64 + 1);
    }
    let entry = |vertex: Vertex, priorities: &[i64]| Reverse((priorities[vertex as usize], vertex));
    let mut queue: BinaryHeap<_> = along.iter().map(|&vertex| entry(vertex, &priorities)).collect();
    let (mut is_reached, mut is_swept) = (vec![false; rest.len()], vec![false; rest.len()]);
    let (mut order, mut reached, mut changed) = (Vec::new(), 0, Vec::new());
    while let Some(Reverse((_, vertex))) = queue.pop() {
        if std::mem::replace(&mut is_swept[vertex as usize], true) {
            continue;
        }
        order.push(vertex);
        for &new in row(vertex).iter().chain([&vertex]) {
            if !std::mem::replace(&mut is_reached[new as usize], true) {
                reached += 1;
                changed.extend(row(new).iter().chain([&new]).filter(|&&v| !is_swept[v as usize]));
            }
        }
        // Regions that have yet to meet count as one here, so there is some room for those.
        if (reached - order.len()) / 2 > most_width || poll.has_stopped_after(90 * changed.len()) {
            return None;
        }
        changed.iter().for_each(|&other: &Vertex| priorities[other as usize] -= greed);
        queue.extend(changed.drain(..).map(|other| entry(other, &priorities)));
    }
    Some(order)
}

/// Two coordinates for each vertex. Each starts as the difference of the distances from two
/// vertices that are far apart.
fn draw(graph: &CompressedRows, poll: &mut Poller<'_>) -> Option<[Vec<f32>; 2]> {
    let farthest = |distance: &dyn Fn(usize) -> f32| {
        (0..graph.len()).max_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
    };
    let mut away_from =
        |distance: &dyn Fn(usize) -> f32| distances(graph, farthest(distance), poll);
    let start = away_from(&|vertex| graph.row(vertex as Vertex).len() as f32)?;
    let west = away_from(&|vertex| start[vertex])?;
    let east = away_from(&|vertex| west[vertex])?;
    let south = away_from(&|vertex| west[vertex].min(east[vertex]))?;
    let north = away_from(&|vertex| south[vertex].min(west[vertex]).min(east[vertex]))?;
    let mut axis = |from: Vec<f32>, to: Vec<f32>| {
        let mut values: Vec<f32> = from.iter().zip(to).map(|(from, to)| from - to).collect();
        for _ in 0..SMOOTHING_ROUNDS {
            let mean = |(row, own): (&[Vertex], &f32)| {
                let sum: f32 = row.iter().map(|&other| values[other as usize]).sum();
                (own + sum) / (row.len() + 1) as f32
            };
            values = graph.rows().zip(&values).map(mean).collect();
            (!poll.has_stopped_after(graph.entry_count() + 8 * graph.len())).then_some(())?;
        }
        Some(values)
    };
    Some([axis(west, east)?, axis(south, north)?])
}

/// The other components follow, each farther away than the last.
fn distances(graph: &CompressedRows, start: usize, poll: &mut Poller<'_>) -> Option<Vec<f32>> {
    let (mut distances, mut queue) = (vec![f32::NAN; graph.len()], Vec::new());
    let (mut next, mut distance) = (0, 0.0);
    for root in [start].into_iter().chain(0..graph.len()) {
        if distances[root].is_nan() {
            distances[root] = distance;
            queue.push(root as Vertex);
        }
        while let Some(&vertex) = queue.get(next) {
            (next, distance) = (next + 1, distances[vertex as usize] + 1.0);
            for &other in graph.row(vertex) {
                if distances[other as usize].is_nan() {
                    distances[other as usize] = distance;
                    queue.push(other);
                }
            }
            (!poll.has_stopped_after(10 + 2 * graph.row(vertex).len())).then_some(())?;
        }
    }
    Some(distances)
}
