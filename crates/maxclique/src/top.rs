//! The best few maximal solutions, by Lawler's (1972) method.
//!
//! A **class** is the sets that have some vertices and lack others. Once its best set is known, the
//! rest of it falls into smaller classes, each of which is solved only when its bound is the highest
//! left. A best set is maximal unless an excluded vertex could join it. The maximal sets of that
//! class then all have a vertex that conflicts with that one, and it is divided by which is first.

use std::cmp::Ordering;
use std::collections::{BinaryHeap, HashSet};
use std::rc::Rc;

use crate::options::increasing;
use crate::problem::{FixedVertices, Instance, Measure, Scope};
use crate::solve::{Call, solve_in};
use crate::stop::StopCondition;
use crate::{Error, Graph, Options, Problem, Solution, Statistics, Status, Value};

/// The best solutions, in order.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct TopSolutions {
    /// Best first. The status of each is [`Status::Optimal`] if its place is proven, and its bound
    /// holds for every maximal solution that does not come before it.
    pub solutions: Vec<Solution>,
    /// [`Status::Optimal`] if the list is complete, and otherwise what cut it short.
    pub status: Status,
    /// What all the searches cost.
    pub statistics: Statistics,
}

/// Finds the `count` best maximal solutions, or all of them if there are fewer. A clique or an
/// independent set is maximal if no vertex of positive weight can join it, other than an excluded
/// one. A cover is what such an independent set leaves. Solutions that tie come in no fixed order.
///
/// Any target, gap, [`Options::reproducible`] and [`Options::on_solution`] are ignored. Each
/// solution can take as many searches as it has vertices, though most of those are short.
///
/// ```
/// let graph = maxclique::Graph::from_edges(4, [(0, 1), (0, 2), (1, 2), (2, 3)])?;
/// let top = maxclique::top_solutions(&graph, 5, &Default::default())?;
/// assert!(top.solutions.iter().map(|each| &each.vertices).eq([&[0, 1, 2][..], &[2, 3]]));
/// # Ok::<(), maxclique::Error>(())
/// ```
///
/// # Errors
///
/// As for [`solve`](crate::solve).
pub fn top_solutions(
    graph: &Graph,
    count: usize,
    options: &Options,
) -> Result<TopSolutions, Error> {
    let stop = &StopCondition::start(options);
    let is_cover = options.problem == Problem::VertexCover;
    let instance = Instance::new(graph, options, Scope::Quick)?;
    let measure = Measure::new(graph, &instance, options.problem);
    let Instance { mut fixed, scale, .. } = instance;
    // A weight that rounds to nothing counts as none in every class, though some have a finer scale.
    let weights = graph.weights().unwrap_or_default();
    let is_lost = |&vertex: &usize| {
        weights.get(vertex).is_some_and(|&weight| weight > 0 && scale.weight(weight) == 0)
    };
    let lost: Vec<usize> = fixed.free(weights.len()).filter(is_lost).collect();
    fixed.barred.extend(lost);
    fixed.barred.sort_unstable();
    let mut start = options.start.clone();
    if let Some(cover) = start.as_ref().filter(|_| is_cover) {
        start = increasing(graph.vertices_but(cover)?);
    }
    let options = Options {
        problem: if is_cover { Problem::IndependentSet } else { options.problem },
        start,
        target: None,
        gap: None,
        listener: None,
        is_reproducible: false,
        ..options.clone()
    };
    let call = Call::new(&options, stop)?;
    let statistics =
        Statistics { nodes: 0, elapsed: stop.elapsed(), threads: 1, simd: call.backend.simd() };
    let mut ranking = Ranking {
        graph,
        fixed,
        call,
        count,
        queue: BinaryHeap::new(),
        values: Vec::new(),
        statistics,
    };
    let (mut solutions, status) = ranking.run()?;
    let statistics = Statistics { elapsed: stop.elapsed(), ..ranking.statistics };
    for solution in &mut solutions {
        solution.statistics = statistics.clone();
        if is_cover {
            turn_into_cover(graph, solution)?;
            measure.check_precision(graph, &solution.vertices)?;
        }
    }
    Ok(TopSolutions { solutions, status, statistics })
}

fn turn_into_cover(graph: &Graph, solution: &mut Solution) -> Result<(), Error> {
    let Solution { value: of_set, bound, .. } = *solution;
    solution.vertices = graph.vertices_but(&solution.vertices)?;
    solution.value = graph.weight_of(&solution.vertices);
    solution.bound = match [solution.value, of_set, bound] {
        [Value::Integer(cover), Value::Integer(set), Value::Integer(bound)] => {
            (cover - (bound - set)).into()
        }
        [cover, set, bound] => (cover.to_f64() - (bound.to_f64() - set.to_f64())).into(),
    };
    Ok(())
}

/// The sets that have all of `with` and none of `without`, besides what the caller has fixed.
#[derive(Clone, Default)]
struct Class {
    with: Vec<usize>,
    without: Vec<usize>,
}

/// A class, and the vertices by which its rest is divided.
struct Divided {
    class: Class,
    vertices: Vec<usize>,
    /// Whether each part lacks one of them and has the earlier ones, or else the other way round.
    is_by_absence: bool,
}

impl Divided {
    fn part(&self, index: usize) -> Class {
        let Class { mut with, mut without } = self.class.clone();
        let (earlier, own) =
            if self.is_by_absence { (&mut with, &mut without) } else { (&mut without, &mut with) };
        earlier.extend(&self.vertices[..index]);
        own.push(self.vertices[index]);
        Class { with, without }
    }
}

enum Entry {
    /// The first so many parts of a class, which have yet to be solved.
    Parts(Rc<Divided>, usize),
    /// A class and its best set, which is maximal.
    Solved(Class, Box<Solution>),
}

/// An entry with its bound. Of two with one bound, one that is solved goes first.
struct Queued(Value, Entry);

impl Ord for Queued {
    fn cmp(&self, other: &Self) -> Ordering {
        let [own, other] = [self, other].map(|each| (each.0, matches!(each.1, Entry::Solved(..))));
        own.partial_cmp(&other).unwrap_or(Ordering::Equal)
    }
}

impl PartialOrd for Queued {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Queued {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Queued {}

struct Ranking<'a> {
    graph: &'a Graph,
    /// What the caller has fixed.
    fixed: FixedVertices,
    call: Call<'a>,
    count: usize,
    queue: BinaryHeap<Queued>,
    /// Those of the maximal sets found so far, best first.
    values: Vec<Value>,
    statistics: Statistics,
}

impl Ranking<'_> {
    fn run(&mut self) -> Result<(Vec<Solution>, Status), Error> {
        let mut ranked = Vec::new();
        if self.count == 0 {
            return Ok((ranked, Status::Optimal));
        }
        if let Some(mut first) = self.solve(Class::default())? {
            self.make_maximal(&mut first);
            let status = first.status;
            return Ok((vec![first], status));
        }
        self.call.options.start = None;
        self.call.options.log = None;
        while ranked.len() < self.count
            && let Some(Queued(bound, entry)) = self.queue.pop()
        {
            match entry {
                Entry::Solved(class, solution) => {
                    let is_open = |vertex: &usize| {
                        self.fixed.is_free(*vertex) && class.with.binary_search(vertex).is_err()
                    };
                    let vertices = solution.vertices.iter().copied().filter(is_open).collect();
                    self.divide(bound, Divided { class, vertices, is_by_absence: true });
                    ranked.push(*solution);
                }
                // The last part of a best set has the most vertices fixed, and so is the quickest.
                Entry::Parts(divided, count) => {
                    if self.call.stop.has_stopped()
                        || self.solve(divided.part(count - 1))?.is_some()
                    {
                        return self.cut_short(ranked, bound);
                    }
                    self.queue.extend(
                        (count > 1).then(|| Queued(bound, Entry::Parts(divided, count - 1))),
                    );
                }
            }
        }
        Ok((ranked, Status::Optimal))
    }

    /// A stopped search may have a set that is not.
    fn make_maximal(&self, solution: &mut Solution) {
        let (set, is_clique) =
            (&mut solution.vertices, self.call.options.problem == Problem::Clique);
        let mut barred = HashSet::new();
        let bar = |barred: &mut HashSet<usize>, member: usize| {
            if !is_clique {
                barred.extend(self.graph.neighbours(member).chain([member]));
            }
        };
        set.iter().for_each(|&member| bar(&mut barred, member));
        for vertex in
            self.fixed.free(self.graph.vertex_count()).filter(|&vertex| self.has_weight(vertex))
        {
            if if is_clique { self.goes_with_all(vertex, set) } else { !barred.contains(&vertex) } {
                set.push(vertex);
                bar(&mut barred, vertex);
            }
        }
        set.sort_unstable();
        solution.value = self.graph.weight_of(set);
    }

    /// Adds the maximal sets whose places are not proven. None is better than `bound`.
    fn cut_short(
        &mut self,
        mut ranked: Vec<Solution>,
        bound: Value,
    ) -> Result<(Vec<Solution>, Status), Error> {
        let status = self.call.stop.stop_reason().ok_or(Error::VerificationFailed)?;
        while ranked.len() < self.count
            && let Some(Queued(_, entry)) = self.queue.pop()
        {
            if let Entry::Solved(_, solution) = entry {
                ranked.push(Solution { status, bound, ..*solution });
            }
        }
        Ok((ranked, status))
    }

    fn divide(&mut self, bound: Value, divided: Divided) {
        let count = divided.vertices.len();
        self.queue
            .extend((count > 0).then(|| Queued(bound, Entry::Parts(Rc::new(divided), count))));
    }

    /// Queues what comes of `class`. If the search is stopped, it returns the best set so far.
    fn solve(&mut self, mut class: Class) -> Result<Option<Solution>, Error> {
        class.with.sort_unstable();
        class.without.sort_unstable();
        let options = Options {
            include: increasing(self.fixed.chosen.iter().chain(&class.with).copied()),
            exclude: increasing(self.fixed.barred.iter().chain(&class.without).copied()),
            cutoff: self.values.get(self.count - 1).copied(),
            ..self.call.options.clone()
        };
        let solution = solve_in(self.graph, &Call { options, ..self.call }, Scope::Quick)?;
        self.statistics.nodes += solution.statistics.nodes;
        self.statistics.threads = self.statistics.threads.max(solution.statistics.threads);
        match solution.status {
            Status::Optimal => self.queue_best_set(class, solution),
            Status::TargetImpossible => {}
            _ => return Ok(Some(solution)),
        }
        Ok(None)
    }

    fn queue_best_set(&mut self, class: Class, solution: Solution) {
        let value = solution.value;
        let joiners = self.joiners(&solution.vertices, class.without.iter().copied());
        let Some(vertices) =
            joiners.map(|joiner| self.blockers(joiner, &class)).min_by_key(Vec::len)
        else {
            self.values.insert(self.values.partition_point(|other| *other >= value), value);
            self.queue.push(Queued(value, Entry::Solved(class, Box::new(solution))));
            return;
        };
        self.divide(value, Divided { class, vertices, is_by_absence: false });
    }

    /// Those of `vertices` that could join `set`, and would add to its weight.
    fn joiners(
        &self,
        set: &[usize],
        vertices: impl Iterator<Item = usize>,
    ) -> impl Iterator<Item = usize> {
        vertices.filter(move |&vertex| self.has_weight(vertex) && self.goes_with_all(vertex, set))
    }

    /// The vertices that a set of `class` may have, and that conflict with `joiner`.
    fn blockers(&self, joiner: usize, class: &Class) -> Vec<usize> {
        let mut blockers: Vec<usize> = match (self.call.options.problem, class.with.first()) {
            (Problem::Clique, Some(&member)) => self.graph.neighbours(member).collect(),
            (Problem::Clique, None) => self.fixed.free(self.graph.vertex_count()).collect(),
            _ => self.graph.neighbours(joiner).collect(),
        };
        blockers.retain(|&vertex| {
            self.fixed.is_free(vertex)
                && class.without.binary_search(&vertex).is_err()
                && self.has_weight(vertex)
                && !self.goes_with_all(vertex, &[joiner])
                && self.goes_with_all(vertex, &class.with)
        });
        blockers
    }

    fn has_weight(&self, vertex: usize) -> bool {
        self.graph.weights().is_none_or(|weights| weights[vertex] > 0)
    }

    /// False if `set` has it already.
    fn goes_with_all(&self, vertex: usize, set: &[usize]) -> bool {
        let is_clique = self.call.options.problem == Problem::Clique;
        set.iter()
            .all(|&member| member != vertex && self.graph.has_edge(vertex, member) == is_clique)
    }
}
