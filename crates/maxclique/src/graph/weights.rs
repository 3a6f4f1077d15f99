//! Vertex weights: as the caller gave them, and as the whole numbers that the search uses.

use crate::{Error, Value, Vertex, Weight};

/// Real weights are scaled until their magnitudes add up to about two to this power.
const SCALED_BITS: i32 = 60;

/// Real values that differ by less than this share tie, since a sum such as 0.1 + 0.7 falls just
/// short of 0.8.
const TIE_SLACK: f64 = 1e-12;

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
            None if real_total().is_finite() => Ok(Self::Real(
                SCALED_BITS - real_total().max(f64::MIN_POSITIVE).log2().ceil() as i32,
            )),
            _ => Err(Error::WeightsTooLarge),
        }
    }

    pub fn weight(self, weight: Value) -> i64 {
        match (self, weight) {
            (Self::Integer, Value::Integer(integer)) => integer,
            _ => self.multiplied(weight.to_f64(), 1).round() as i64,
        }
    }

    /// The least scaled value that meets `target`, or with `is_ceiling` the greatest.
    pub fn target(self, target: Value, is_ceiling: bool) -> i128 {
        if let (Self::Integer, Value::Integer(integer)) = (self, target) {
            return integer.into();
        }
        let scaled = self.multiplied(target.to_f64(), 1).clamp(-1e30, 1e30);
        let slack = if self == Self::Integer { 0.0 } else { scaled.abs() * TIE_SLACK };
        (if is_ceiling { (scaled + slack).floor() } else { (scaled - slack).ceil() }) as i128
    }

    /// The least scaled value that ties with `scaled`.
    pub fn least_tie(self, scaled: Weight) -> Weight {
        if self == Self::Integer { scaled } else { scaled - (scaled as f64 * TIE_SLACK) as Weight }
    }

    pub fn value(self, scaled: i64) -> Value {
        match self {
            Self::Integer => Value::Integer(scaled),
            Self::Real(_) => Value::Real(self.multiplied(scaled as f64, -1)),
        }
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

impl Weights<'_> {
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
