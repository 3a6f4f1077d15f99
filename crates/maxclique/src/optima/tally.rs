//! How many solutions there are of each value.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use crate::{Graph, Problem, Value};

/// Real values count as one if they agree in this many digits of the optimum or the distance.
const DIGITS: i32 = 12;

/// The counts of a listing.
#[derive(Debug)]
pub struct Tally {
    optimum: Value,
    is_cover: bool,
    /// Whether other values than the optimum are counted.
    has_distance: bool,
    /// A real value's key is in units of ten to this power.
    exponent: i32,
    counts: BTreeMap<i64, BigUint>,
}

impl Tally {
    pub(super) fn new(
        graph: &Graph,
        problem: Problem,
        optimum: Value,
        distance: Option<Value>,
    ) -> Self {
        // A distance that takes in everything says nothing of the size of the values.
        let total =
            || graph.weights().unwrap_or_default().iter().map(|weight| weight.to_f64().abs()).sum();
        let magnitude = optimum
            .to_f64()
            .abs()
            .max(distance.map_or(0.0, |distance| distance.to_f64().min(total())));
        let exponent =
            (magnitude.log10().floor() as i32).max(f64::MIN_10_EXP + DIGITS) + 1 - DIGITS;
        let (is_cover, has_distance) = (problem == Problem::VertexCover, distance.is_some());
        Self { optimum, is_cover, has_distance, exponent, counts: BTreeMap::new() }
    }

    pub(super) fn add(&mut self, value: impl FnOnce() -> Value, count: impl Into<BigUint>) {
        let key = match self.has_distance.then(value) {
            None => 0,
            Some(Value::Integer(integer)) => integer,
            Some(Value::Real(real)) => (real / 10_f64.powi(self.exponent)).round() as i64,
        };
        *self.counts.entry(key).or_default() += count.into();
    }

    /// That of all values.
    pub fn total(&self) -> BigUint {
        self.counts.values().sum()
    }

    /// The best value comes first.
    pub fn by_value(&self) -> impl Iterator<Item = (Value, &BigUint)> {
        let value_of = |key: i64| match self.optimum {
            optimum if !self.has_distance => optimum,
            Value::Integer(_) => Value::Integer(key),
            // Parsing gives the number that prints as these digits, where a product may be one off.
            Value::Real(_) => {
                Value::Real(format!("{key}e{}", self.exponent).parse().unwrap_or(f64::NAN))
            }
        };
        let mut all: Vec<_> =
            self.counts.iter().map(|(&key, count)| (value_of(key), count)).collect();
        if !self.is_cover {
            all.reverse();
        }
        all.into_iter()
    }
}
