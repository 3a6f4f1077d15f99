//! Large neighbourhood search (Shaw, 1998) for independent sets: free a ball of vertices round a random
//! centre, and solve it exactly. The balls grow while the solver copes, and shrink when it does not.

use crate::graph::{CompressedRows, Marks, Weights};
use crate::stop::StopCondition;
use crate::{Vertex, Weight};

const LEAST_BALL: f64 = 16.0;
const FIRST_BALL: f64 = 64.0;

/// The limits of the work for one ball. More would delay a stop.
const LEAST_EFFORT: f64 = 2e5;
const MOST_EFFORT: f64 = 2e7;

/// What the solver has made of a ball.
pub struct Repair {
    /// A set that weighs at least what was asked.
    pub set: Option<Vec<Vertex>>,
    pub is_finished: bool,
    pub work: u64,
}

pub struct LargeNeighbourhoodSearch<'a> {
    graph: &'a CompressedRows,
    weights: &'a [Weight],
    is_member: Vec<bool>,
    pub weight: Weight,
    ball_size: f64,
    /// The work that one ball may take. It grows while nothing is found.
    effort: f64,
    /// How many times the balls have covered the graph since the last gain.
    pub fruitless_passes: f64,
    is_in_ball: Marks,
    random: fastrand::Rng,
    pub work: u64,
}

impl<'a> LargeNeighbourhoodSearch<'a> {
    pub fn new(graph: &'a CompressedRows, weights: &'a [Weight], seed: u64) -> Self {
        Self {
            graph,
            weights,
            is_member: vec![false; graph.len()],
            weight: 0,
            ball_size: FIRST_BALL,
            effort: LEAST_EFFORT,
            fruitless_passes: 0.0,
            is_in_ball: Marks::default(),
            random: fastrand::Rng::with_seed(seed),
            work: 0,
        }
    }

    pub fn move_to(&mut self, set: &[Vertex]) {
        self.fruitless_passes = 0.0;
        self.is_member.fill(false);
        set.iter().for_each(|&vertex| self.is_member[vertex as usize] = true);
        self.weight = Weights::Given(self.weights).sum(set);
    }

    /// Goes back to small balls, which repair a rough set soonest.
    pub fn relax(&mut self) {
        (self.effort, self.ball_size) = (LEAST_EFFORT, FIRST_BALL);
    }

    pub fn set(&self) -> Vec<Vertex> {
        (0..self.graph.len() as Vertex).filter(|&vertex| self.is_member[vertex as usize]).collect()
    }

    /// Works on one ball. `solve` is given its graph and weights, the weight to reach, and the most work.
    pub fn step(
        &mut self,
        stop: &StopCondition,
        solve: impl FnOnce(&CompressedRows, &[Weight], Weight, u64) -> Repair,
    ) {
        let free = self.free_ball();
        self.work += 1000 + self.graph.len() as u64 / 16;
        let Some(graph) = self.graph.subgraph(&free, stop) else { return };
        let weights: Vec<Weight> =
            free.iter().map(|&vertex| self.weights[vertex as usize]).collect();
        let members = free.iter().filter(|&&vertex| self.is_member[vertex as usize]);
        let released: Weight = members.map(|&vertex| self.weights[vertex as usize]).sum();
        // A tie is accepted too, which lets the search cross a plateau.
        let repair = solve(&graph, &weights, released, self.effort as u64);
        self.work += repair.work;
        let growth =
            if repair.is_finished && (repair.work as f64) < self.effort { 1.02 } else { 0.9 };
        self.ball_size =
            (self.ball_size * growth).clamp(LEAST_BALL, LEAST_BALL + self.graph.len() as f64);

        let mut gain = 0;
        if let Some(set) = repair.set {
            gain = Weights::Given(&weights).sum(&set) - released;
            free.iter().for_each(|&vertex| self.is_member[vertex as usize] = false);
            set.iter().for_each(|&index| self.is_member[free[index as usize] as usize] = true);
            self.weight += gain;
        }
        // The effort doubles each time that the balls have covered the graph a few times in vain.
        let covered = free.len() as f64 / self.graph.len() as f64;
        self.fruitless_passes = if gain > 0 { 0.0 } else { self.fruitless_passes + covered };
        self.effort = (self.effort * if gain > 0 { 0.97 } else { 1.0 + covered * 0.2 })
            .clamp(LEAST_EFFORT, MOST_EFFORT);
    }

    /// The vertices of a ball that no member outside it blocks, in order.
    fn free_ball(&mut self) -> Vec<Vertex> {
        let mut ball = vec![self.random.u32(..self.graph.len() as Vertex)];
        self.is_in_ball.set(self.graph.len(), &ball);
        let mut next = 0;
        while next < ball.len() && (ball.len() as f64) < self.ball_size {
            // The order of growth is partly random, so that balls differ in shape.
            let chosen = self.random.usize(next..ball.len());
            ball.swap(next, chosen);
            let row = self.graph.row(ball[next]);
            let room = 2 * self.ball_size as usize - ball.len();
            ball.extend(row.iter().filter(|&&other| self.is_in_ball.insert(other)).take(room));
            next += 1;
        }
        let is_blocker =
            |&other: &Vertex| self.is_member[other as usize] && !self.is_in_ball.contains(other);
        self.work +=
            ball.iter().map(|&vertex| 20 + 6 * self.graph.row(vertex).len() as u64).sum::<u64>();
        ball.retain(|&vertex| !self.graph.row(vertex).iter().any(is_blocker));
        ball.sort_unstable();
        ball
    }
}
