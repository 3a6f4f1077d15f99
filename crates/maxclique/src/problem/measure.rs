//! Between the caller's values and the search's whole numbers.
//!
//! A vertex cover is what an independent set leaves, so every search is for a heaviest set.

use super::instance::Instance;
use crate::graph::Scale;
use crate::{Error, Graph, Problem, Value, Weight};

/// Real values that differ by less than this share tie, since a sum such as 0.1 + 0.7 falls just
/// short of 0.8.
const TIE_SLACK: f64 = 1e-12;

/// A cover can be far lighter than the weights that set the scale. It is refused if their rounding
/// is more than this share of it.
const MAX_ROUNDING: f64 = 1e-6;

#[derive(Debug, Clone, Copy)]
pub struct Measure {
    scale: Scale,
    /// A set of weight `w` stands for the scaled value `offset + sign * w`.
    offset: i64,
    sign: i64,
    /// The real weights that every solution has, which the scale may not hold, and the sum of their
    /// magnitudes.
    unscaled: f64,
    magnitude: f64,
    /// The most that rounding can move one set's weight against another's.
    rounding: f64,
}

impl Measure {
    pub fn new(graph: &Graph, instance: &Instance<'_>, problem: Problem) -> Self {
        let (scale, given, fixed_vertices) =
            (instance.scale, graph.weights().unwrap_or_default(), &instance.fixed);
        let weight_of = |&vertex: &usize| given.get(vertex).copied().unwrap_or(Value::Integer(1));
        // The weights that every solution has, besides those of the search.
        let fixed: Vec<Value> = if problem == Problem::VertexCover {
            let is_negative = |vertex: &usize| {
                given[*vertex] < 0 && fixed_vertices.chosen.binary_search(vertex).is_err()
            };
            let negative = (0..given.len()).filter(is_negative).map(|vertex| given[vertex]);
            negative
                .chain(fixed_vertices.barred.iter().map(weight_of).filter(|&weight| weight > 0))
                .collect()
        } else {
            fixed_vertices.chosen.iter().map(weight_of).collect()
        };
        let searched =
            instance.adjacency.vertices().map(|vertex| instance.weights().of(vertex) as i64);
        let (mut offset, sign) = match problem {
            Problem::Clique => (0, 1),
            Problem::IndependentSet => (instance.isolated() as i64, 1),
            Problem::VertexCover => (searched.sum(), -1),
        };
        let (mut unscaled, mut magnitude) = (0.0, 0.0);
        for weight in fixed {
            if scale == Scale::Integer {
                offset += scale.weight(weight);
            } else {
                unscaled += weight.to_f64();
                magnitude += weight.to_f64().abs();
            }
        }
        let mut rounding = 0.0;
        if scale != Scale::Integer {
            let free = fixed_vertices.free(given.len());
            let positive = free.map(|vertex| scale.up(given[vertex].to_f64().max(0.0)));
            let members = if problem == Problem::Clique {
                instance.adjacency.degree_bound()
            } else {
                Weight::MAX
            };
            rounding = positive
                .map(|scaled| (scaled - scaled.round()).abs())
                .sum::<f64>()
                .min(members as f64);
        }
        Self { scale, offset, sign, unscaled, magnitude, rounding }
    }

    pub fn value(self, weight: Weight) -> Value {
        self.signed_value(weight as i64)
    }

    pub fn signed_value(self, weight: i64) -> Value {
        let scaled = self.scaled(weight);
        match self.scale {
            Scale::Integer => Value::Integer(scaled),
            Scale::Real(_) => Value::Real(self.scale.down(scaled as f64) + self.unscaled),
        }
    }

    /// The least weight of a set that meets `target`.
    pub fn least_meeting(self, target: Value) -> Weight {
        let signed = match (self.scale, target) {
            (Scale::Integer, Value::Integer(integer)) => {
                i128::from(integer) * i128::from(self.sign)
            }
            (scale, _) => {
                // Weights that cancel leave errors as large as they are, however small their sum.
                let slack =
                    (target.to_f64().abs() * TIE_SLACK + self.magnitude * TIE_SLACK).min(f64::MAX);
                let slack = if scale == Scale::Integer { 0.0 } else { slack };
                let wanted = (target.to_f64() - self.unscaled) * self.sign as f64 - slack;
                (scale.up(wanted).clamp(-1e30, 1e30) - self.rounding).ceil() as i128
            }
        };
        (signed - i128::from(self.offset) * i128::from(self.sign)).clamp(0, 1 << 63) as Weight
    }

    /// The greatest weight whose value differs from that of `weight` by at most `share` of it.
    pub fn most_within(self, weight: Weight, share: f64) -> Weight {
        let value = self.value(weight).to_f64();
        // Where better values are nearer to zero, a larger share would allow less as the set
        // improves.
        let share = if self.sign < 0 || value < 0.0 { share.min(1.0) } else { share };
        let distance = self.scale.up(value.abs() * share);
        weight.saturating_add(distance as Weight).min(i64::MAX as Weight)
    }

    /// The least weight of a set that ties with one of `weight`.
    pub fn least_tie(self, weight: Weight) -> Weight {
        weight.saturating_sub(self.slack(self.scaled(weight as i64) as f64).ceil() as Weight)
    }

    /// The greatest difference of weights that is worth no more than `distance`.
    pub fn margin(self, distance: Value) -> Weight {
        match (self.scale, distance) {
            (Scale::Integer, Value::Integer(integer)) => integer as Weight,
            (Scale::Integer, _) => distance.to_f64() as Weight,
            (scale, _) => scale.up(distance.to_f64() * (1.0 + TIE_SLACK)) as Weight,
        }
    }

    /// Fails if rounding could hide a solution that is noticeably better than `vertices`.
    pub fn check_precision(self, graph: &Graph, vertices: &[usize]) -> Result<(), Error> {
        let (Some(weights), -1) = (graph.weights(), self.sign) else { return Ok(()) };
        let weight =
            self.scale.up(vertices.iter().map(|&vertex| weights[vertex].to_f64().max(0.0)).sum());
        if weight > 0.0 && self.rounding > MAX_ROUNDING * weight {
            Err(Error::WeightsTooSpread)
        } else {
            Ok(())
        }
    }

    fn scaled(self, weight: i64) -> i64 {
        self.offset.wrapping_add(weight.wrapping_mul(self.sign))
    }

    fn slack(self, scaled: f64) -> f64 {
        if self.scale == Scale::Integer { 0.0 } else { scaled.abs() * TIE_SLACK + self.rounding }
    }
}
