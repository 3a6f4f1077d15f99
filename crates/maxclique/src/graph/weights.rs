//! Vertex weights: as the caller gave them, and as the whole numbers that the search uses.

use crate::{Error, Value, Vertex, Weight};

/// Real weights are scaled until the positive ones add up to at least two to this power, and less
/// than twice that. Checkpoints rest on this rule.
const SCALED_BITS: i32 = 59;

/// How values map to the search's whole numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scale {
    Integer,
    /// They are multiplied by two to this power.
    Real(i32),
}

impl Scale {
    /// The scale for `weights`, if the search can hold them.
    pub fn of(weights: &[Value]) -> Result<Self, Error> {
        if let Some(vertex) = weights.iter().position(|weight| !weight.to_f64().is_finite()) {
            return Err(Error::WeightNotFinite { vertex });
        }
        let magnitude = |weight: &Value| match weight {
            Value::Integer(integer) => Some(u128::from(integer.unsigned_abs())),
            Value::Real(_) => None,
        };
        let real_total = || weights.iter().map(|weight| weight.to_f64().abs()).sum::<f64>();
        match weights.iter().map(magnitude).sum::<Option<u128>>() {
            Some(total) if total <= i64::MAX as u128 => Ok(Self::Integer),
            None if real_total().is_finite() => {
                let positive: f64 = weights.iter().map(|weight| weight.to_f64().max(0.0)).sum();
                let whole_bits = (positive.abs().to_bits() >> 52) as i32 - 1023;
                Ok(Self::Real(SCALED_BITS - whole_bits))
            }
            _ => Err(Error::WeightsTooLarge),
        }
    }

    /// A real weight far below zero becomes the least that fits.
    pub fn weight(self, weight: Value) -> i64 {
        match (self, weight) {
            (Self::Integer, Value::Integer(integer)) => integer,
            _ => self.up(weight.to_f64()).round() as i64,
        }
    }

    pub fn up(self, real: f64) -> f64 {
        self.multiplied(real, 1)
    }

    pub fn down(self, scaled: f64) -> f64 {
        self.multiplied(scaled, -1)
    }

    fn multiplied(self, number: f64, sign: i32) -> f64 {
        let Self::Real(exponent) = self else { return number };
        // In two steps, since the whole factor may be out of range.
        let half = sign * exponent / 2;
        number * 2_f64.powi(half) * 2_f64.powi(sign * exponent - half)
    }
}

/// The weights of a search, by vertex. Their sum fits 63 bits, and only a listing has zeros.
#[derive(Debug, Clone, Copy)]
pub enum Weights<'a> {
    Unit,
    Given(&'a [Weight]),
}

impl<'a> Weights<'a> {
    #[inline(always)]
    pub fn of(self, vertex: Vertex) -> Weight {
        match self {
            Self::Unit => 1,
            Self::Given(weights) => weights[vertex as usize],
        }
    }

    pub fn sum(self, vertices: &[Vertex]) -> Weight {
        vertices.iter().map(|&vertex| self.of(vertex)).sum()
    }

    pub fn given(self) -> Option<&'a [Weight]> {
        match self {
            Self::Unit => None,
            Self::Given(weights) => Some(weights),
        }
    }

    /// The weight of a graph of `len` vertices.
    pub fn total(self, len: usize) -> Weight {
        self.given().map_or(len as Weight, |weights| weights.iter().sum())
    }

    /// Those of a graph of `len` vertices.
    pub fn to_vec(self, len: usize) -> Vec<Weight> {
        (0..len as Vertex).map(|vertex| self.of(vertex)).collect()
    }

    pub fn of_each(self, vertices: &[Vertex]) -> Vec<Weight> {
        vertices.iter().map(|&vertex| self.of(vertex)).collect()
    }

    /// A unit, and the weights in that unit. With equal weights the largest set is the heaviest,
    /// and is found far faster.
    pub fn in_units(self) -> (Weight, Self) {
        self.common().map_or((1, self), |unit| (unit, Self::Unit))
    }

    /// The weight that every vertex has, if there is one.
    pub fn common(self) -> Option<Weight> {
        match self {
            Self::Unit | Self::Given([]) => Some(1),
            Self::Given([first, rest @ ..]) => {
                rest.iter().all(|other| other == first).then_some(*first)
            }
        }
    }
}
