//! Runs a team on operating-system threads.

use std::panic::resume_unwind;
use std::thread;

use super::team::Team;
use super::{Outcome, Reporter, Run, Scheduler};
use crate::engine::Searcher;

/// Finishes the work in `leader` on `threads` threads, of which the caller's is worker 0.
pub fn search(
    run: Run<'_>,
    scheduler: Box<dyn Scheduler>,
    threads: usize,
    mut leader: Box<dyn Searcher + '_>,
    reporter: &mut Reporter<'_>,
) -> Outcome {
    let team = &Team::new(run, scheduler, threads, leader.as_ref(), reporter.is_observed())
        .crowded(threads > cores());
    let threads = thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        let helpers: Vec<_> = (1..threads)
            .take_while(|_| !run.should_stop())
            .map_while(|worker| {
                let help = move || {
                    team.work(
                        worker,
                        run.engine.searcher().as_mut(),
                        &mut Reporter::new(run, None),
                    );
                };
                thread::Builder::new().name("maxclique".into()).spawn_scoped(scope, help).ok()
            })
            .collect();
        team.work(0, leader.as_mut(), reporter);
        let threads = helpers.len() + 1;
        for helper in helpers {
            helper.join().unwrap_or_else(|panic| resume_unwind(panic));
        }
        threads
    });
    let (outlook, nodes) = team.survey();
    Outcome { open_bound: outlook.bound, nodes, threads }
}

/// How many cores this process may use.
pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}
