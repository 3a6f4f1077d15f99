//! What the portfolios of all the parts of a graph draw on.

use std::sync::OnceLock;
use std::time::Duration;

use super::account::Account;
use crate::bitset::Detected;
use crate::schedule::Cluster;
use crate::stop::StopCondition;
use crate::{Error, Options};

pub struct Resources<'a> {
    pub options: &'a Options,
    pub stop: &'a StopCondition,
    pub backend: Detected,
    pub cluster: Option<&'a Cluster>,
    /// When the run will be stopped for good.
    pub deadline: Option<Duration>,
    /// The only tasks that may run, besides those that divide the graph. Tests set it, so that no
    /// task can hide a fault in another.
    pub only_tasks: Option<&'a [&'a str]>,
    pub account: Account,
    /// Why some part has no engine left, which ends the run.
    pub failure: OnceLock<Error>,
}

impl Resources<'_> {
    pub fn remote_threads(&self) -> usize {
        self.cluster.map_or(0, Cluster::remote_threads)
    }

    /// The part of the time to the deadline that has passed.
    pub fn part_of_time_spent(&self) -> Option<f64> {
        let deadline = self.deadline?.as_secs_f64();
        Some((self.stop.elapsed().as_secs_f64() / deadline).min(1.0))
    }
}
