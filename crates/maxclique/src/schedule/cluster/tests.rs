//! Ranks as threads, with channels for a transport.

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use maxclique_testkit::{TestGraph, paper_tree, seeded};
use proptest::prelude::*;
use proptest::sample::select;

use super::follower::follow;
use super::message::{Assignment, Message};
use super::{Cluster, Link, Relay, Remote};
use crate::engine::{Goal, Input};
use crate::graph::Weights;
use crate::portfolio::SPARSE_TREE;
use crate::resume::{Journal, SavedRun};
use crate::schedule::incumbent::Incumbent;
use crate::schedule::stepping::{stepped, stepper};
use crate::schedule::{self, ParallelSearch};
use crate::solve::{Call, heaviest_set};
use crate::testing::{build, engine, never_stop};
use crate::{Algorithm, Graph, Options, Problem, Simd, Split, Status, optima};

struct Channels {
    rank: usize,
    to: Vec<Sender<(usize, Message)>>,
    from: Receiver<(usize, Message)>,
}

impl Link for Channels {
    fn send(&mut self, rank: usize, message: Message) {
        self.to[rank].send((self.rank, message)).unwrap();
    }

    fn try_receive(&mut self) -> Option<(usize, Message)> {
        self.from.try_recv().ok()
    }
}

/// The ranks after 0 have `threads`.
fn on_cluster<R>(threads: &[usize], lead: impl FnOnce(&Cluster) -> R) -> R {
    let (to, from): (Vec<_>, Vec<_>) = (0..=threads.len()).map(|_| mpsc::channel()).unzip();
    let mut links =
        from.into_iter().zip(0..).map(|(from, rank)| Channels { rank, to: to.clone(), from });
    let cluster = Cluster {
        solo_time: Duration::ZERO,
        ..Cluster::new(Box::new(links.next().unwrap()), threads.to_vec())
    };
    for ((mut link, &threads), simd) in
        links.zip(threads).zip([Simd::Portable, Simd::Auto].into_iter().cycle())
    {
        thread::spawn(move || follow(&mut link, threads, simd).unwrap());
    }
    let result = lead(&cluster);
    cluster.dismiss();
    result
}

/// Its maximum cliques take one vertex of each of `count` triples.
fn triples(count: usize) -> Graph {
    build(&maxclique_testkit::entangled_triples(count))
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn ranks_explore_exactly_the_sequential_proof(
        threads in prop::collection::vec(1..4usize, 1..4), split in select(&Split::ALL[..5]), seed: u64,
    ) {
        let graph = TestGraph::random(70, 0.7, seed);
        let (built, omega) = (build(&graph), paper_tree(&graph, 0).best);
        let (engine, goal) = (engine(&built, Algorithm::Paper), Goal::above(omega as u64));
        // Rank 0 is slow, so that the others get work.
        let stepper = stepper(|| thread::sleep(Duration::from_micros(200)));
        let (incumbent, stop) = (&Incumbent::seeking(goal), &never_stop());
        let search = stepped(engine.as_ref(), incumbent, stop, &stepper);
        let assignment = || Assignment::new(Input::Compatibility(built.adjacency()), Weights::Unit, Algorithm::Paper, goal);
        let outcome = on_cluster(&threads, |cluster| {
            let remote = Some(Remote { cluster, assignment: &assignment });
            let options = Options::new().threads(1).split(split);
            let tree = ParallelSearch::new(search, &options, cluster.remote_threads());
            schedule::finish(&tree, Duration::ZERO, remote, &mut || {})
        });
        prop_assert_eq!((outcome.counts.nodes, outcome.open_bound), (paper_tree(&graph, omega).nodes, 0));
    }
}

#[test]
fn ranks_that_leave_again_and_again_give_all_their_work_back() {
    let graph = TestGraph::random(90, 0.7, 1);
    let (built, omega) = (build(&graph), paper_tree(&graph, 0).best);
    let (engine, goal) = (engine(&built, Algorithm::Paper), Goal::above(omega as u64));
    let assignment = &|| {
        Assignment::new(
            Input::Compatibility(built.adjacency()),
            Weights::Unit,
            Algorithm::Paper,
            goal,
        )
    };
    for &split in Split::ALL {
        let stepper = stepper(|| {});
        let (incumbent, stop) = (&Incumbent::seeking(goal), &never_stop());
        let options = Options::new().threads(1).split(split);
        let tree =
            &ParallelSearch::new(stepped(engine.as_ref(), incumbent, stop, &stepper), &options, 3);
        on_cluster(&[2, 1], |cluster| {
            tree.share();
            for polls in 1.. {
                // Rank 0 takes one node between stays, so the others do nearly all of it.
                tree.take_turn(|_| false);
                let left = Cell::new(polls);
                Relay::new(tree, Remote { cluster, assignment })
                    .run(|| left.replace(left.get() - 1) > 0);
                if tree.is_over() {
                    break;
                }
            }
        });
        assert_eq!(tree.survey().1.nodes, paper_tree(&graph, omega).nodes, "{split}");
    }
}

#[test]
fn ranks_list_each_optimum_once() {
    let mut seen = std::collections::HashSet::new();
    let mut visit = |clique: &[usize]| {
        if seen.insert(clique.to_vec()) {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    };
    let optima = on_cluster(&[2, 1], |cluster| {
        optima::list(
            &triples(10),
            &Options::new().threads(1),
            None,
            Some(cluster),
            Some(&mut visit),
        )
    });
    assert_eq!(
        optima.map(|(solution, tally)| (solution.status, tally.total())),
        Ok((Status::Optimal, 3_u64.pow(10).into()))
    );
}

#[test]
fn a_count_resumes_exactly_from_any_record_of_a_cluster() {
    let (graph, options, records) =
        (triples(12), Options::new().threads(1), RefCell::new(Vec::new()));
    let count = |record,
                 interval,
                 cluster: Option<&Cluster>,
                 options: &Options,
                 write: &dyn Fn(&SavedRun)| {
        let journal = Journal::new(record, interval, write);
        optima::list(&graph, options, Some(&journal), cluster, None).unwrap().1.total()
    };
    let keep = |record: &SavedRun| records.borrow_mut().push(record.clone());
    on_cluster(&[2, 1], |cluster| {
        let brief = options.clone().time_limit(Duration::from_millis(20));
        count(SavedRun::default(), Duration::ZERO, Some(cluster), &brief, &keep);
        let stopped = records.borrow().last().unwrap().clone();
        assert_eq!(
            count(stopped, Duration::ZERO, Some(cluster), &options, &keep),
            3_u64.pow(12).into()
        );
    });
    let records = records.into_inner();
    for record in records.iter().step_by(records.len().div_ceil(12)) {
        assert_eq!(
            count(record.clone(), Duration::MAX, None, &options, &|_| {}),
            3_u64.pow(12).into()
        );
    }
}

#[test]
fn ranks_share_a_search_by_branch_and_reduce() {
    for seed in 0..4 {
        let graph = build(&TestGraph::random(90, 0.08, seed));
        let stop = never_stop();
        let options = Options::new().threads(1).problem(Problem::IndependentSet);
        let (value, bound) = on_cluster(&[2, 1], |cluster| {
            let call = Call::new(&options, &stop).unwrap().with(None, Some(cluster));
            let call = Call { only_tasks: Some(&[SPARSE_TREE]), ..call };
            let result = heaviest_set(graph.adjacency(), Weights::Unit, &call, None).unwrap();
            (result.value, result.bound)
        });
        let optimum =
            crate::solve(&graph, &options.algorithm(Algorithm::Paper)).unwrap().vertices.len()
                as u64;
        assert_eq!((value, bound), (optimum, optimum));
    }
}
