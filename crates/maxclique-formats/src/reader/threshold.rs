//! Makes an edge of a pair only if its value lies above or below a limit.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use crate::{GraphFile, ReadError, fields};

/// Attributes that may be numbers, and are no measure of anything.
const IDENTIFIERS: [&str; 8] = ["id", "key", "source", "target", "from", "to", "label", "index"];

#[derive(Debug, Clone, Default)]
pub struct Threshold {
    pub above: Option<f64>,
    pub below: Option<f64>,
    pub is_absolute: bool,
    /// The column or the attribute that holds the value.
    pub name: Option<String>,
    seen: Arc<Seen>,
}

/// What one read has met so far.
#[derive(Debug, Default)]
struct Seen {
    with_value: AtomicU64,
    without_value: AtomicU64,
    /// The attribute that has held the values, if the caller has named none.
    name: OnceLock<String>,
}

/// Unlike a weight, a value may be infinite, as a distance can be.
pub fn value_of(field: &[u8]) -> Option<f64> {
    let infinity = || str::from_utf8(field).ok()?.parse().ok().filter(|x: &f64| x.is_infinite());
    fields::fortran_number(field).or_else(infinity)
}

impl Threshold {
    /// Checks the settings, and forgets any other read.
    pub fn start(&mut self) -> Result<(), ReadError> {
        self.seen = Arc::default();
        let cause = match (self.above, self.below) {
            (None, None) if self.is_absolute || self.name.is_some() => {
                "`--absolute` and `--value` need `--above` or `--below`"
            }
            _ if self.above.into_iter().chain(self.below).any(f64::is_nan) => {
                "the threshold is not a number"
            }
            (Some(above), Some(below)) if above >= below => {
                "no value is both above and below those limits; for either side, use `--absolute`"
            }
            _ => return Ok(()),
        };
        Err(ReadError::new(cause))
    }

    #[inline]
    pub fn is_set(&self) -> bool {
        self.above.is_some() || self.below.is_some()
    }

    /// Whether a pair that a file lists is an edge.
    pub fn keeps(&self, value: Option<f64>) -> bool {
        if !self.is_set() {
            return true;
        }
        let count = if value.is_some() { &self.seen.with_value } else { &self.seen.without_value };
        count.fetch_add(1, Relaxed);
        value.map(|value| if self.is_absolute { value.abs() } else { value }).is_some_and(|value| {
            self.above.is_none_or(|above| value > above)
                && self.below.is_none_or(|below| value < below)
        })
    }

    /// Likewise from the text of its value.
    pub fn keeps_field(&self, field: Option<&[u8]>) -> bool {
        !self.is_set() || self.keeps(field.and_then(value_of))
    }

    /// Likewise for an entry of a matrix. Without a threshold, any but zero is an edge.
    #[inline]
    pub fn keeps_entry(&self, value: f64) -> bool {
        if self.is_set() { self.keeps(Some(value)) } else { value != 0.0 }
    }

    /// Likewise from the names and the texts of its attributes.
    pub fn keeps_by(
        &self,
        attributes: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) -> Result<bool, ReadError> {
        if !self.is_set() {
            return Ok(true);
        }
        let mut found = None;
        for (name, text) in attributes {
            let (name, value) = (name.as_ref(), value_of(text.as_ref().trim().as_bytes()));
            match &self.name {
                Some(wanted) if wanted.eq_ignore_ascii_case(name) => found = value,
                None if value.is_some() && !IDENTIFIERS.contains(&name) => {
                    let first = self.seen.name.get_or_init(|| name.to_owned());
                    if first != name {
                        return Err(several_values(&[first.clone(), name.to_owned()]));
                    }
                    found = value;
                }
                _ => {}
            }
        }
        Ok(self.keeps(found))
    }

    /// Fails if no pair has had a value, and warns if some have not.
    pub fn judge(&self, file: GraphFile) -> Result<GraphFile, ReadError> {
        let [with, without] =
            [&self.seen.with_value, &self.seen.without_value].map(|count| count.load(Relaxed));
        if self.is_set() && with == 0 && (without > 0 || file.graph.edges().next().is_some()) {
            return Err(self.no_value());
        }
        Ok(file.warn_if(without > 0, format!("{without} pairs have no value, and are not edges")))
    }

    pub fn no_value(&self) -> ReadError {
        ReadError::new(match &self.name {
            Some(name) => format!("no pair has a number named {name:?}, which `--value` asks for"),
            None => "its pairs have no value to set against `--above` or `--below`".to_owned(),
        })
    }
}

pub fn several_values(names: &[String]) -> ReadError {
    let last = names.last().map_or("NAME", String::as_str);
    ReadError::new(format!(
        "the value could be any of {}; name one, as in `--value {last}`",
        names.join(", ")
    ))
}

/// A warning if a matrix looks like scores that were never cut at a threshold.
pub fn warn_of_raw_scores(file: GraphFile, has_fractions: bool, has_weights: bool) -> GraphFile {
    let count = file.graph.vertex_count() as f64;
    let density = 2.0 * file.graph.edge_count() as f64 / (count * (count - 1.0));
    file.warn_if(
        has_fractions && count > 2.0 && density >= 0.9
            || has_weights && count > 4.0 && density == 1.0,
        "nearly every pair has a value, and so is an edge; for correlations, kinships or distances, \
         give `--above X` or `--below X`",
    )
}
