//! Picks the same solution in every run, once a search on any threads has shown what value to ask
//! for.
//!
//! A search on one thread repeats exactly, if it neither reads the clock nor uses the byte lanes in
//! which the back ends differ. Such a search usually finds a set of a known value at once, since it
//! has nothing to prove. If it does not, the first vertex in a fixed order that is in any such set
//! is taken, and the rest is sought likewise. Which vertex that is depends on the graph alone, so
//! every thread can help to find out.

use super::call::Call;
use super::plan;
use crate::graph::{Adjacency, Weights, in_order};
use crate::problem::Instance;
use crate::schedule::SearchResult;
use crate::{Algorithm, Error, Options, Problem, Status, Vertex, Weight};

/// About 20 ms. More finds more sets without a search on every thread, and delays those that need
/// one.
const WORK_LIMIT: u64 = 20_000_000;

/// Replaces the set of a finished search. Returns the status, which changes if the run is stopped
/// first.
pub fn settle(
    instance: &Instance<'_>,
    call: &Call<'_>,
    target: Option<Weight>,
    status: Status,
    result: &mut SearchResult,
) -> Result<Status, Error> {
    let needed = match status {
        Status::Optimal | Status::TargetReached => target.unwrap_or(result.value),
        // Any set will do, so it is the first that a search has.
        Status::TargetImpossible => 0,
        _ => return Ok(status),
    };
    call.options.log(|| "choosing the solution that every run gives".to_owned());
    let (adjacency, weights) = (&*instance.adjacency, instance.weights());
    let chooser = Chooser { adjacency, weights, call, nodes: &mut result.nodes };
    let Some(members) = choose(WORK_LIMIT, chooser, needed, result.members.clone())? else {
        return call.stop.stop_reason().ok_or(Error::VerificationFailed);
    };
    (result.value, result.members) = (weights.sum(&members), members);
    if (needed..=result.bound).contains(&result.value) {
        Ok(status)
    } else {
        Err(Error::VerificationFailed)
    }
}

struct Chooser<'a> {
    adjacency: &'a Adjacency,
    weights: Weights<'a>,
    call: &'a Call<'a>,
    nodes: &'a mut u64,
}

/// A set that weighs `needed` or more, as `witness` does. `None` if the run is stopped first.
fn choose(
    work_limit: u64,
    mut chooser: Chooser<'_>,
    mut needed: Weight,
    mut witness: Vec<Vertex>,
) -> Result<Option<Vec<Vertex>>, Error> {
    let Chooser { adjacency, weights, call, .. } = chooser;
    let is_clique = call.options.problem == Problem::Clique;
    let (mut chosen, mut candidates) = (Vec::new(), adjacency.vertices().collect::<Vec<_>>());
    loop {
        let result = chooser.search_repeatably(&candidates, needed, work_limit)?;
        if call.stop.has_stopped() {
            return Ok(None);
        }
        if result.value >= needed {
            return Ok(Some([chosen, result.members].concat()));
        }
        // Those that go with the fewest others are the quickest to rule out.
        let key = |vertex: Vertex| match adjacency.degree(vertex) {
            degree if is_clique => degree,
            degree => adjacency.len() - degree,
        };
        let chosen_before = chosen.len();
        for vertex in in_order(candidates.iter().map(|&vertex| (key(vertex), vertex))) {
            candidates.retain(|&other| other != vertex);
            let mut compatible = candidates.clone();
            compatible.retain(|&other| adjacency.has_edge(vertex, other) == is_clique);
            let rest = needed.saturating_sub(weights.of(vertex));
            if !witness.contains(&vertex) {
                let result = chooser.search(&compatible, rest, &unsaved(call))?;
                if call.stop.has_stopped() {
                    return Ok(None);
                }
                if result.value < rest {
                    continue;
                }
                witness = result.members;
            }
            chosen.push(vertex);
            (candidates, needed) = (compatible, rest);
            break;
        }
        if chosen.len() == chosen_before {
            return Err(Error::VerificationFailed);
        }
    }
}

impl Chooser<'_> {
    fn search_repeatably(
        &mut self,
        vertices: &[Vertex],
        needed: Weight,
        work_limit: u64,
    ) -> Result<SearchResult, Error> {
        let stop = &self.call.stop.without_planning();
        let call = unsaved(self.call);
        let options =
            Options { threads: 1, algorithm: Algorithm::Auto, time_limit: None, ..call.options };
        // Elsewhere, ruling out one vertex can be as hard as the whole problem.
        let is_dense_search = matches!(self.adjacency, Adjacency::Dense { .. })
            && !self.adjacency.has_few_conflicts(options.problem == Problem::Clique);
        let (backend, most_work) =
            (call.backend.without_lanes(), is_dense_search.then_some(work_limit));
        let call = Call { options, stop, backend, cluster: None, most_work, ..call };
        self.search(vertices, needed, &call)
    }

    /// Looks among `vertices`, which are increasing.
    fn search(
        &mut self,
        vertices: &[Vertex],
        needed: Weight,
        call: &Call<'_>,
    ) -> Result<SearchResult, Error> {
        let is_part = vertices.len() < self.adjacency.len();
        let part = is_part.then(|| self.adjacency.restricted(vertices)).transpose()?;
        let own: Vec<Weight> = self.weights.of_each(vertices);
        let weights =
            if let Weights::Unit = self.weights { self.weights } else { Weights::Given(&own) };
        let mut result = plan::heaviest_set(
            part.as_ref().unwrap_or(self.adjacency),
            weights,
            call,
            Some(needed),
        )?;
        result.members.iter_mut().for_each(|member| *member = vertices[*member as usize]);
        *self.nodes += result.nodes;
        Ok(result)
    }
}

/// These searches are not the one that a checkpoint or the log is about.
fn unsaved<'a>(call: &Call<'a>) -> Call<'a> {
    Call {
        options: Options { log: None, ..call.options.clone() },
        journal: None,
        control: None,
        ..*call
    }
}

#[cfg(all(test, not(loom)))]
mod tests {
    use maxclique_testkit::{TestGraph, best_cliques};

    use super::*;
    use crate::bitset::Detected;
    use crate::testing::{build, never_stop};

    #[test]
    fn every_witness_leads_to_one_set_when_the_first_search_gives_up() {
        let graph = TestGraph::random(130, 0.55, 4);
        let weights: Vec<Weight> = (0..130).map(|vertex| 20 - Weight::from(vertex == 0)).collect();
        let (optimum, optima) =
            best_cliques(&graph, &weights.iter().map(|&w| w as i64).collect::<Vec<_>>());
        let (built, stop) = (build(&graph), never_stop());
        let call = &Call::new(&Options::new(), &stop).unwrap();
        let mut answers = Vec::new();
        for witness in &optima {
            let (adjacency, weights) = (built.adjacency(), Weights::Given(&weights));
            let chooser = Chooser { adjacency, weights, call, nodes: &mut 0 };
            let witness = witness.iter().map(|&vertex| vertex as Vertex).collect();
            answers.push(
                built.lift(&choose(0, chooser, optimum as Weight, witness).unwrap().unwrap()),
            );
        }
        answers.dedup();
        assert!(optima.len() > 1, "the graph needs several optima");
        assert!(answers.len() == 1 && optima.contains(&answers[0]), "{answers:?}");
    }

    #[test]
    fn a_search_without_lanes_has_the_same_tree_on_every_back_end() {
        let (stop, weights) = (never_stop(), (1..=400).collect::<Vec<Weight>>());
        for (len, density) in [(400, 0.4), (200, 0.7), (160, 0.88), (170, 0.96)] {
            let graph = build(&TestGraph::random(len, density, 1));
            for weights in [Weights::Unit, Weights::Given(&weights[..len])] {
                let trace = |backend| {
                    let call = Call::new(&Options::new(), &stop).unwrap();
                    let (adjacency, call) = (graph.adjacency(), &Call { backend, ..call });
                    let all: Vec<Vertex> = adjacency.vertices().collect();
                    let mut chooser = Chooser { adjacency, weights, call, nodes: &mut 0 };
                    let greedy = weights.sum(&adjacency.extend_clique(Vec::new()));
                    let result =
                        chooser.search_repeatably(&all, greedy * 13 / 10, 30_000_000).unwrap();
                    (result.nodes, result.members)
                };
                let traces: Vec<_> = Detected::all().map(trace).collect();
                assert!(traces.iter().all(|trace| *trace == traces[0]), "{traces:?}");
            }
        }
    }
}
