use std::cmp::Ordering;
use std::fmt;

/// A size, a weight, or a sum of weights. Values compare as numbers, whatever their kinds.
#[derive(Debug, Clone, Copy)]
pub enum Value {
    /// Exact. Every value of a graph is of this kind unless one of its weights is not.
    Integer(i64),
    /// Within the tolerance that [`Graph::with_weights`](crate::Graph::with_weights) states.
    Real(f64),
}

impl Value {
    /// The nearest floating-point number.
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Integer(integer) => integer as f64,
            Self::Real(real) => real,
        }
    }
}

impl From<f64> for Value {
    fn from(real: f64) -> Self {
        Self::Real(real)
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        /// One too large for [`Value::Integer`] becomes the largest that it holds.
        impl From<$integer> for Value {
            fn from(integer: $integer) -> Self {
                Self::Integer((integer as i128).min(i64::MAX.into()) as i64)
            }
        }
    )*};
}
from_integers!(i32, i64, u32, u64, usize);

impl<T: Into<Value> + Copy> PartialEq<T> for Value {
    fn eq(&self, other: &T) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl<T: Into<Value> + Copy> PartialOrd<T> for Value {
    fn partial_cmp(&self, other: &T) -> Option<Ordering> {
        match (*self, (*other).into()) {
            (Self::Integer(a), Self::Integer(b)) => a.partial_cmp(&b),
            (a, b) => a.to_f64().partial_cmp(&b.to_f64()),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(integer) => integer.fmt(formatter),
            // This form keeps the point, so that the number reads back as the same kind.
            Self::Real(real) => fmt::Debug::fmt(real, formatter),
        }
    }
}
