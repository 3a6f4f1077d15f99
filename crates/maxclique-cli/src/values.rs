//! Parsers for the values of options.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::time::Duration;

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use maxclique::{Algorithm, Problem, Simd, Split, Value};
use maxclique_formats::Format;
use maxclique_study::MAX_WORKERS;

#[derive(Debug, Clone, Copy, ValueEnum)]
pub enum AlgorithmName {
    /// The fastest there is
    Auto,
    /// McCreesh and Prosser's Algorithm 1, node for node
    Paper,
}

impl From<AlgorithmName> for Algorithm {
    fn from(name: AlgorithmName) -> Self {
        match name {
            AlgorithmName::Auto => Self::Auto,
            AlgorithmName::Paper => Self::Paper,
        }
    }
}

#[derive(Debug, Clone, Copy, ValueEnum)]
pub enum SimdName {
    Auto,
    Avx512,
    Avx2,
    Neon,
    Portable,
}

impl From<SimdName> for Simd {
    fn from(name: SimdName) -> Self {
        match name {
            SimdName::Auto => Self::Auto,
            SimdName::Avx512 => Self::Avx512,
            SimdName::Avx2 => Self::Avx2,
            SimdName::Neon => Self::Neon,
            SimdName::Portable => Self::Portable,
        }
    }
}

/// A parser for `values`, by the names that they display.
fn one_of<T>(values: Vec<T>) -> impl TypedValueParser<Value = T>
where
    T: Display + Copy + Send + Sync + 'static,
{
    PossibleValuesParser::new(values.iter().map(T::to_string)).try_map(move |name| {
        values.iter().copied().find(|value| value.to_string() == name).ok_or("unknown value")
    })
}

pub fn split() -> impl TypedValueParser<Value = Split> {
    one_of(Split::ALL.to_vec())
}

pub fn format() -> impl TypedValueParser<Value = Format> {
    one_of(Format::ALL.to_vec())
}

pub fn writable_format() -> impl TypedValueParser<Value = Format> {
    one_of(Format::ALL.iter().copied().filter(|format| format.is_writable()).collect())
}

pub const PROBLEMS: [Problem; 3] = [Problem::Clique, Problem::IndependentSet, Problem::VertexCover];

pub fn problem() -> impl TypedValueParser<Value = Problem> {
    one_of(PROBLEMS.to_vec())
}

pub fn listable_problem() -> impl TypedValueParser<Value = Problem> {
    one_of(vec![Problem::Clique, Problem::IndependentSet])
}

pub fn noun_with_article(problem: Problem) -> &'static str {
    match problem {
        Problem::IndependentSet => "an independent set",
        Problem::VertexCover => "a vertex cover",
        _ => "a clique",
    }
}

pub fn noun(problem: Problem) -> &'static str {
    noun_with_article(problem).split_once(' ').unwrap_or_default().1
}

/// How many cores this process may use.
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// A number, or a range such as `16-64`.
fn range(text: &str) -> Option<RangeInclusive<usize>> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    Some(first.trim().parse().ok()?..=last.trim().parse().ok()?).filter(|range| !range.is_empty())
}

pub fn workers(text: &str) -> Result<RangeInclusive<usize>, String> {
    let workers = range(text).filter(|range| *range.start() >= 1 && *range.end() <= MAX_WORKERS);
    workers.ok_or_else(|| {
        format!("expected a number or a range such as 16-64, from 1 to {MAX_WORKERS}")
    })
}

pub fn seeds(text: &str) -> Result<RangeInclusive<usize>, String> {
    const MOST: usize = 10_000;
    let seeds = range(text).filter(|range| range.end() - range.start() < MOST);
    seeds.ok_or_else(|| format!("expected a number, or a range such as 1-10 of at most {MOST}"))
}

/// A bare number of seconds, or a number with a unit.
pub fn duration(text: &str) -> Result<Duration, String> {
    let parsed = match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => {
            Some(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        Ok(_) => None,
        Err(_) => humantime::parse_duration(text).ok(),
    };
    parsed.ok_or_else(|| "expected a time such as 2.5 (seconds), 500ms, 10m or 3h".to_owned())
}

pub fn positive(text: &str) -> Result<u32, String> {
    let number = text.parse().ok().filter(|&number| number > 0);
    number.ok_or_else(|| "expected a whole number, 1 or more".to_owned())
}

pub fn value(text: &str) -> Result<Value, String> {
    let real = || text.parse().ok().filter(|real: &f64| real.is_finite()).map(Value::Real);
    text.parse()
        .ok()
        .map(Value::Integer)
        .or_else(real)
        .ok_or_else(|| "expected a number".to_owned())
}

pub fn distance(text: &str) -> Result<Value, String> {
    value(text)
        .ok()
        .filter(|&distance| distance >= 0)
        .ok_or_else(|| "expected a number of 0 or more".to_owned())
}

/// A share, as `0.01` or `1%`.
pub fn share(text: &str) -> Result<f64, String> {
    let (number, whole) = text.strip_suffix('%').map_or((text, 1.0), |percent| (percent, 100.0));
    let share =
        number.trim().parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0);
    share.map(|share| share / whole).ok_or_else(|| "expected a share such as 0.01 or 1%".to_owned())
}

pub fn probability(text: &str) -> Result<f64, String> {
    let number = text.parse().ok().filter(|number| (0.0..=1.0).contains(number));
    number.ok_or_else(|| "expected a number from 0 to 1".to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations_take_seconds_or_a_unit() {
        let cases =
            [("2.5", 2_500), ("500ms", 500), ("10m", 600_000), ("1.5h", 5_400_000), ("0", 0)];
        for (text, milliseconds) in cases {
            assert_eq!(duration(text), Ok(Duration::from_millis(milliseconds)), "{text}");
        }
        for text in ["-1", "NaN", "soon", "", "3x"] {
            assert!(duration(text).is_err(), "{text}");
        }
    }
}
