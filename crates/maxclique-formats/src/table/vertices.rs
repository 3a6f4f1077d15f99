//! Gives vertex numbers to the labels of a file that does not declare its vertices.
//!
//! While every label is a small plain number, the pairs hold the labels themselves and are renumbered
//! at the end, which is far quicker than looking each one up.

use super::cell;
use crate::collector::Collector;
use crate::error::quoted;
use crate::labels::Names;
use crate::text::LabelDecoder;
use crate::{Format, GraphFile, Labels, ReadError, Reader, fields, limits};

/// The largest label that can stand in a pair.
pub const MAX_DIRECT: u64 = i32::MAX as u64 - 1;

/// These end a list or join two labels more often than they name a vertex.
const SIGNS: [&str; 7] = ["none", "-", "?", "->", "--", "|", "="];

#[derive(Debug, Default)]
pub struct Vertices {
    pub pairs: Collector,
    /// `None` while the pairs hold labels.
    names: Option<Names>,
    decoder: LabelDecoder,
    /// Labels that are vertices even if no pair has them.
    extra: Vec<u32>,
}

impl Vertices {
    pub fn is_direct(&self) -> bool {
        self.names.is_none()
    }

    /// What stands for each of `labels` in a pair that is added now.
    pub fn ends(&mut self, labels: [&[u8]; 2]) -> Result<[u32; 2], ReadError> {
        let direct =
            labels.map(|label| fields::plain_number(label).filter(|&number| number <= MAX_DIRECT));
        let names = match (&mut self.names, direct) {
            (None, [Some(u), Some(v)]) => return Ok([u as u32, v as u32]),
            (Some(names), _) => names,
            (none, _) => {
                let names = none.insert(Names::default());
                for end in self.pairs.ends_mut().chain(&mut self.extra) {
                    *end = names.vertex(&end.to_string())?;
                }
                names
            }
        };
        Ok([
            names.vertex(&self.decoder.decode(labels[0]))?,
            names.vertex(&self.decoder.decode(labels[1]))?,
        ])
    }

    pub fn declare(&mut self, label: &[u8]) -> Result<(), ReadError> {
        let [vertex, _] = self.ends([label, label])?;
        self.extra.push(vertex);
        limits::check_memory_of(&self.extra)
    }

    /// `declared` is a count of vertices from 1 that the file gives, and may not keep to.
    pub fn finish(
        mut self,
        declared: Option<usize>,
        format: Format,
        reader: &Reader,
    ) -> Result<GraphFile, ReadError> {
        self.merge_spellings_of_numbers();
        let missing = self.names.as_ref().and_then(|names| {
            let signs = SIGNS.into_iter().chain(names.get("-2").is_none().then_some("-1"));
            cell::MISSING.into_iter().chain(signs).find(|word| names.get(word).is_some())
        });
        let lookalikes = self.names.as_ref().and_then(Names::lookalikes).map(|names| {
            let [a, b] = names.map(|name| quoted(name.as_bytes()));
            format!("{a} and {b} look alike, but are different vertices")
        });
        let (count, labels) = match self.names.take() {
            Some(names) => (names.len(), names.into_labels()),
            None => self.renumber(declared),
        };
        let mut file = self.pairs.finish(count, labels, format, reader)?;
        file.warnings.extend(lookalikes);
        file.warnings.extend(missing.map(|word| {
            format!(
                "{word:?} was read as a vertex, but may stand for a missing value or be a mere sign"
            )
        }));
        Ok(file.warn_if(self.decoder.has_guessed, LabelDecoder::WARNING))
    }

    /// A data frame writes a column of whole numbers as `2.0` if any is missing, and another as `2`.
    fn merge_spellings_of_numbers(&mut self) {
        let Some(names) = self.names.as_ref().filter(|names| names.lookalikes().is_some()) else {
            return;
        };
        let number = |name: &str| {
            fields::plain_number(&cell::value_of(name.as_bytes()))
                .filter(|&number| number <= MAX_DIRECT)
        };
        let Some(numbers) = names.iter().map(number).collect::<Option<Vec<u64>>>() else { return };
        self.pairs
            .ends_mut()
            .chain(&mut self.extra)
            .for_each(|end| *end = numbers[*end as usize] as u32);
        self.names = None;
    }

    fn renumber(&mut self, declared: Option<usize>) -> (usize, Labels) {
        let Self { pairs, extra, .. } = self;
        let most_labels = 2 * pairs.len() as usize + extra.len();
        // Fresh zeros cost nothing until they are touched, and bits fit the cache where bytes would not.
        let mut used = vec![0_u64; most_labels / 64 + 1];
        let most = pairs.ends_mut().chain(&mut *extra).fold(0, |most, &mut end| {
            if let Some(word) = used.get_mut(end as usize / 64) {
                *word |= 1 << (end % 64);
            }
            end.max(most)
        });
        let is_used = |label: &u32| used[*label as usize / 64] >> (label % 64) & 1 == 1;
        if let Some(count) = declared.filter(|&count| !is_used(&0) && most as usize <= count) {
            pairs.ends_mut().for_each(|end| *end -= 1);
            return (count, Labels::numbered_from(1, count));
        }
        if most as usize > most_labels {
            // The labels are too far apart for a table.
            let mut labels: Vec<u32> = pairs.ends_mut().chain(extra).map(|end| *end).collect();
            labels.sort_unstable();
            labels.dedup();
            pairs
                .ends_mut()
                .for_each(|end| *end = labels.partition_point(|label| label < end) as u32);
            return (labels.len(), Labels::increasing(labels));
        }

        let labels: Vec<u32> = (0..=most).filter(is_used).collect();
        let mut vertices = vec![0; most as usize + 1];
        labels.iter().zip(0..).for_each(|(&label, vertex)| vertices[label as usize] = vertex);
        pairs.ends_mut().for_each(|end| *end = vertices[*end as usize]);
        (labels.len(), Labels::increasing(labels))
    }
}
