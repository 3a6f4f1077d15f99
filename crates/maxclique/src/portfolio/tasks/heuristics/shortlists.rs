//! Solves the graph on a **shortlist** of its vertices, with a portfolio of its own.
//!
//! A shortlist has the best set, and either the vertices of the elite sets (Blum and others, 2016)
//! or those that the linear programme favours (Berthold, 2014). Its graph is far sparser than the
//! whole, so that the exact methods often finish, and local search is quicker and better aimed.

use std::borrow::Cow;

use crate::graph::Adjacency;
use crate::portfolio::Portfolio;
use crate::portfolio::blackboard::Blackboard;
use crate::portfolio::component::Component;
use crate::portfolio::parts::first_search;
use crate::portfolio::tasks::Task;
use crate::portfolio::turn::Turn;
use crate::schedule::threads::Next;
use crate::{Vertex, lock};

/// The first shortlist has this many times the vertices of the best set.
const FIRST_LENGTH: f64 = 2.5;

/// The next is longer by this factor if one is solved. If one is given up in vain, the next is
/// longer or shorter by up to its square.
const LENGTH_STEP: f64 = 1.25;
const LEAST_LENGTH: f64 = 1.5;

/// The work that the first may take for each of its vertices, and the factor after each that is
/// given up.
const FIRST_WORK_PER_VERTEX: f64 = 20_000.0;
const WORK_GROWTH: f64 = 1.5;

/// The work of ranking and of making the graph, for each vertex.
const WORK_PER_RANK: u64 = 70;

/// Vertices in falling order of promise, which may repeat. `None` while nothing is known.
type Ranking = fn(&Blackboard<'_>, &mut fastrand::Rng) -> Option<Vec<Vertex>>;

/// The better sets of the elite tend to come first.
pub fn start_merging<'a>(_: &Blackboard<'a>, seed: u64) -> Option<Task<'a>> {
    start(seed, |blackboard, random| {
        let elite = lock(&blackboard.elite);
        let mut sets: Vec<(f64, &[Vertex])> = elite
            .sets()
            .zip(1..)
            .map(|(set, rank)| (f64::from(rank) * random.f64(), set))
            .collect();
        sets.sort_by(|a, b| a.0.total_cmp(&b.0));
        (sets.len() > 2).then(|| sets.into_iter().flat_map(|(_, set)| set).copied().collect())
    })
}

/// A little noise makes each shortlist differ from the last.
pub fn start_priced<'a>(_: &Blackboard<'a>, seed: u64) -> Option<Task<'a>> {
    start(seed, |blackboard, random| {
        let promise = blackboard.component.cuts.promise()?;
        let noisy = |(&promise, vertex): (&f32, Vertex)| (promise * (1.0 + random.f32()), vertex);
        let mut ranked: Vec<(f32, Vertex)> = promise.iter().zip(0..).map(noisy).collect();
        ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        Some(ranked.into_iter().map(|(_, vertex)| vertex).collect())
    })
}

struct Shortlist<'a> {
    vertices: Vec<Vertex>,
    portfolio: Portfolio<'a>,
    work_left: f64,
    has_gained: bool,
}

fn start<'a>(seed: u64, ranking: Ranking) -> Option<Task<'a>> {
    let (mut length, mut work_per_vertex) = (FIRST_LENGTH, FIRST_WORK_PER_VERTEX);
    let (mut random, mut current) = (fastrand::Rng::with_seed(seed), None::<Shortlist<'a>>);
    Some(Box::new(move |blackboard, turn| {
        let component = blackboard.component;
        let Some(shortlist) = &mut current else {
            let Some(ranked) = ranking(blackboard, &mut random) else { return Next::Waiting };
            current = Shortlist::new(component, &ranked, length, work_per_vertex);
            turn.spend(WORK_PER_RANK * (ranked.len() + component.len()) as u64);
            return if current.is_some() { Next::Ready } else { Next::Done };
        };
        shortlist.advance(component, turn);
        let is_solved = shortlist.portfolio.is_settled();
        if is_solved || shortlist.work_left <= 0.0 {
            if is_solved {
                length = (length * LENGTH_STEP).min(component.len() as f64);
            } else if !shortlist.has_gained {
                length = (length * LENGTH_STEP.powf(4.0 * random.f64() - 2.0)).max(LEAST_LENGTH);
                work_per_vertex *= WORK_GROWTH;
            }
            current = None;
        }
        Next::Ready
    }))
}

impl<'a> Shortlist<'a> {
    /// `None` if there is no memory for it.
    fn new(
        whole: &Component<'a>,
        ranked: &[Vertex],
        length: f64,
        work_per_vertex: f64,
    ) -> Option<Self> {
        let mut vertices = whole.some_set();
        let is_best = whole.given.flags(&vertices);
        let (mut is_listed, wanted) =
            (is_best.clone(), ((length - 1.0) * vertices.len() as f64) as usize);
        let is_new = |&&vertex: &&Vertex| !std::mem::replace(&mut is_listed[vertex as usize], true);
        vertices.extend(ranked.iter().filter(is_new).take(wanted + 1));
        vertices.sort_unstable();
        let graph =
            whole.most_compact().restricted(&vertices).and_then(Adjacency::compacted).ok()?;
        let weights = Cow::Owned(whole.weights().of_each(&vertices));
        let mut part = Component::new(
            whole.resources,
            Cow::Owned(graph),
            whole.is_clique,
            Some(weights),
            None,
        )
        .with_few_edges_made();
        (part.depth, part.is_shortlist) = (whole.depth + 1, true);
        let saved = first_search(&vertices, &is_best).into();
        let work_left = work_per_vertex * vertices.len() as f64;
        Some(Self {
            vertices,
            portfolio: Portfolio::of(part, &saved),
            work_left,
            has_gained: false,
        })
    }

    fn advance(&mut self, whole: &Component<'_>, turn: &mut Turn<'_>) {
        self.portfolio.raise_floor(whole.incumbent.best());
        let mut next = Next::Ready;
        while next == Next::Ready && turn.has_time_left() {
            let work;
            (next, work) = self.portfolio.take_turn();
            turn.delegated_work += work;
        }
        self.work_left -=
            if next == Next::Ready { turn.delegated_work as f64 } else { f64::INFINITY };
        if self.portfolio.bound_and_value().1 > whole.incumbent.best() {
            let best = self.portfolio.best();
            turn.offer(&Vec::from_iter(best.iter().map(|&member| self.vertices[member as usize])));
            self.has_gained = true;
        }
    }
}
