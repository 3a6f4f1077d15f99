//! Says what each column of an edge list holds, and what speaks against that.

use super::ends::{self, Basis, Candidate};
use super::header;
use crate::error::shown;
use crate::fit::Fit;
use crate::reader::threshold::several_values;
use crate::table::cell::{self, Kind, name_of};
use crate::table::dialect::Dialect;
use crate::table::findings::Finding;
use crate::table::profile::Profile;
use crate::table::sample::{self, Row, Sample, cell_of, cells};
use crate::{ReadError, Reader};

/// Without a header, two ends, a weight and a time are all that a row of numbers is expected to have.
const MAX_UNNAMED: usize = 4;

const SPACES_IN_LABELS: &str =
    "words are left over; labels with spaces need tabs or commas between the columns";
const TABLE_OF_VERTICES: &str =
    "no label is in both, so it may be a table of vertices and not of edges";
pub const TWO_TABLES: &str = "it looks like a table of vertices above one of edges; keep the edges alone, and give any weights with `--weights`";

/// Columns of words that have shared no label in this many rows need only be sampled.
const MANY_ROWS: u64 = 1 << 14;

/// A table, as far as its profile has seen it.
pub struct Columns<'a> {
    sample: &'a Sample,
    names: Option<&'a Row>,
    profile: &'a Profile,
    pub chosen: Candidate,
    rival: Option<Candidate>,
}

impl<'a> Columns<'a> {
    /// Fails if the reader asks for a column that is not there.
    pub fn new(
        sample: &'a Sample,
        names: Option<&'a Row>,
        profile: &'a Profile,
        reader: &Reader,
    ) -> Result<Self, ReadError> {
        let (chosen, rival) = match &reader.columns {
            Some([from, to]) => {
                let ends = [
                    header::column_asked(sample, names, from)?,
                    header::column_asked(sample, names, to)?,
                ];
                if ends[0] == ends[1] {
                    return Err(ReadError::new("the two ends must be in different columns"));
                }
                (Candidate::new(profile, ends, Basis::ClearNames), None)
            }
            None => ends::choose(profile, names),
        };
        Ok(Self { sample, names, profile, chosen, rival })
    }

    /// How well the `body` of the sample suits a list of edges.
    pub fn fit(&self, body: &[Row]) -> Fit {
        let (Candidate { ends, basis, are_words, .. }, width) =
            (self.chosen, self.profile.used().count());
        let is_on_its_side = width > MAX_UNNAMED
            && self.sample.is_whole
            && body.len() <= 3
            && !are_words
            && !self.sample.has_dictionaries;
        let is_entry = |cell: &[u8]| cell::is_zero_or_one(cell) || cell::is_missing(cell);
        let is_binary = |column: usize| cells(body, column).all(is_entry);
        let first = self.profile.column(ends[0]);
        let is_like_matrix = body.len() > 2
            && width > 2
            && (ends.into_iter().all(is_binary)
                || width > 3 && self.profile.used().skip(1).all(is_binary)
                || !first.is_of_words()
                    && !first.is_key()
                    && 2 * self.profile.loops(ends) > self.profile.rows);
        if basis >= Basis::UsualNames {
            Fit::Certain
        } else if is_like_matrix
            || self.names.is_none()
                && (is_on_its_side || sample::widest(body) < 2 && !self.sample.rows.is_empty())
        {
            Fit::No
        } else if self.finding().is_some()
            || basis == Basis::Labels && !are_words && width > MAX_UNNAMED
        {
            Fit::Possible
        } else {
            Fit::Likely
        }
    }

    /// Whether more rows could well change the choice.
    pub fn is_open(&self) -> bool {
        let words = self.others().filter(|&column| self.profile.column(column).is_of_words());
        self.others().next().is_some()
            && (!self.chosen.is_joined
                || self.rival.is_some()
                || self.chosen.basis == Basis::Labels
                || !self.chosen.are_words && words.count() > 1)
    }

    /// Whether more rows are unlikely to change the choice, or to speak against it.
    pub fn is_settled(&self) -> bool {
        let Candidate { ends, basis, is_joined, .. } = self.chosen;
        let has_other_words = self.others().any(|column| self.profile.column(column).is_of_words());
        let is_whole = |&end: &usize| {
            self.profile.column(end).words == 0 && !self.profile.column(end).has_fractions
        };
        let is_plain = self.others().next().is_none() && ends.iter().all(is_whole);
        let may_be_rivalled = has_other_words && self.profile.rows < MANY_ROWS;
        let is_unopposed = basis > Basis::Labels && !may_be_rivalled && self.finding().is_none();
        is_plain || is_joined && (basis == Basis::ClearNames || is_unopposed)
    }

    pub fn finding(&self) -> Option<Finding> {
        let option = self.option(self.chosen.ends);
        let read_as = format!("it was read with its {}", self.describe(self.chosen.ends));
        let text = |cause| format!("{read_as}, but {cause}. `{option}` insists on those columns");
        if let Some(cause) = self.contradiction() {
            return Some(Finding::Contradiction(text(cause)));
        }
        if let Some(cause) = self.doubt() {
            return Some(Finding::Doubt(text(cause)));
        }
        let rival = self.rival?.ends;
        let text = format!(
            "{read_as}, but it could have its {} too; give `{option}` or `{}`",
            self.describe(rival),
            self.option(rival)
        );
        Some(Finding::Doubt(text))
    }

    /// What the table looks like if it is plainly no list of edges with these ends.
    fn contradiction(&self) -> Option<&'static str> {
        let Candidate { ends, basis, is_joined, are_words, .. } = self.chosen;
        let (profile, is_named) = (self.profile, self.names.is_some());
        let [first, second] = ends.map(|end| profile.column(end));
        let others = || self.others().map(|column| profile.column(column));
        let has_extra_numbers = self.is_ragged()
            && !is_named
            && !are_words
            && others().all(|other| other.words == 0 && !other.has_fractions);
        let has_one_long_row = others().count() > 1
            && others().filter(|other| other.filled() == 1).count() > 1
            && profile.rows > 3;
        // Only the first and the last names of the ends would share words like this.
        let shares_words = |a, b| {
            profile.column(a).is_of_words() && profile.column(a).shared_with(profile.column(b)) > 0
        };
        let has_split_names =
            basis == Basis::Labels && self.is_spaced() && shares_words(0, 2) && shares_words(1, 3);
        let has_other_values =
            second.has_fractions && !first.has_fractions && second.numbers == profile.rows
                || second.words > 2 && second.numbers > 2 && second.words + 2 >= first.distinct();

        if has_split_names
            || self.has_words_left_over()
                && (self.has_more_labels() || !is_joined || ends != [0, 1])
        {
            Some(SPACES_IN_LABELS)
        } else if first.words <= 1 && first.has_repeats && is_joined && has_other_values {
            Some(TWO_TABLES)
        } else if basis >= Basis::UsualNames {
            None
        } else if profile.rows == 1 && !is_named && others().count() > MAX_UNNAMED {
            Some("it has one long row, as a list that a program prints has")
        } else if self.has_more_labels() && is_joined && (first.is_key() || !is_named) {
            Some(
                "another column holds labels too, as in lists of neighbours, which `--format adjacency-list` reads",
            )
        } else if has_extra_numbers
            && (profile.width_count() > 2 || first.is_key() && !self.sample.is_whole)
        {
            Some(
                "its rows differ in length, as in lists of neighbours, which `--format adjacency-list` reads",
            )
        } else if has_one_long_row && !is_named && has_extra_numbers
            || !is_named
                && others().any(|other| {
                    other.words == 1
                        && other.numbers > 3
                        && !self.sample.rows[0].iter().all(|cell| Kind::of(cell).is_number())
                })
        {
            Some("one row has another shape, as a heading or a row of weights has")
        } else if !is_joined && profile.rows > 2 && (first.has_fractions || second.has_fractions) {
            Some("they share no label, and have fractions, as weights or coordinates do")
        } else if self.is_like_vertices()
            && second.is_key()
            && first.is_of_words() != second.is_of_words()
        {
            Some(TABLE_OF_VERTICES)
        } else {
            None
        }
    }

    /// What else the table could well be.
    fn doubt(&self) -> Option<&'static str> {
        let Candidate { ends, basis, is_joined, are_words, .. } = self.chosen;
        let (profile, is_named) = (self.profile, self.names.is_some());
        let [first, second] = ends.map(|end| profile.column(end));
        let others = || self.others().map(|column| profile.column(column));
        let is_next_alike = others()
            .next()
            .is_some_and(|next| !next.has_fractions && next.is_of_words() == second.is_of_words());
        let is_wide = others().count() + 2 > MAX_UNNAMED
            && (!is_named || profile.rows <= others().count() as u64 + 5);
        let has_index = is_named && basis == Basis::Place && ends[0] > 0 && profile.rows > 2;

        if self.has_words_left_over() {
            Some(SPACES_IN_LABELS)
        } else if basis >= Basis::UsualNames || self.rival.is_some() {
            None
        } else if self.is_like_vertices() && (second.is_key() || is_named && basis == Basis::Place)
            || has_index && !is_joined && second.is_key()
        {
            Some(TABLE_OF_VERTICES)
        } else if !is_joined && first.has_fractions != second.has_fractions {
            Some("one of them has fractions, and may be weights")
        } else if basis <= Basis::Place
            && (self.has_more_labels() || !is_joined && others().any(|other| other.words > 0))
        {
            Some("another column may hold labels")
        } else if !is_joined && is_named && profile.rows > 4 && second.is_constant() {
            Some("the second of them has only one value")
        } else if is_next_alike
            && !is_named
            && basis == Basis::Place
            && first.is_key()
            && !are_words
        {
            Some("the first of them may only number the rows")
        } else if is_wide && !are_words && basis <= Basis::Place {
            Some("the other columns are not accounted for")
        } else if is_next_alike && !is_named && profile.rows == 2 && !self.is_ragged() {
            Some("the ends may be the two rows, and not columns")
        } else {
            None
        }
    }

    /// Whether another column of words shares labels with the ends.
    fn has_more_labels(&self) -> bool {
        let mut words = self
            .others()
            .map(|column| self.profile.column(column))
            .filter(|other| other.words > 0 && !other.is_constant());
        words.any(|other| {
            self.chosen.ends.iter().any(|&end| other.shared_with(self.profile.column(end)) > 0)
        })
    }

    fn has_words_left_over(&self) -> bool {
        let has_words = self.others().any(|column| self.profile.column(column).words > 0);
        self.is_spaced()
            && self.chosen.ends.iter().any(|&end| self.profile.column(end).is_of_words())
            && (has_words && (self.is_ragged() || self.sample.has_dictionaries)
                || self.is_ragged() && !self.chosen.is_joined)
    }

    fn is_like_vertices(&self) -> bool {
        !self.chosen.is_joined
            && self.profile.column(self.chosen.ends[0]).is_key()
            && self.profile.rows > 5
    }

    /// Whether only spaces part its fields, and no header accounts for them all.
    fn is_spaced(&self) -> bool {
        let is_covered = |names: &Row| self.profile.used().all(|column| column < names.len());
        self.sample.dialect == Dialect::Spaces && !self.names.is_some_and(is_covered)
    }

    fn is_ragged(&self) -> bool {
        self.profile.width_count() > 1 && self.sample.dialect.delimiter().is_none()
    }

    /// The column of the values that a threshold applies to. `None` if a dictionary has them.
    pub fn of_values(&self, reader: &Reader) -> Result<Option<usize>, ReadError> {
        if !reader.threshold.is_set() || self.sample.has_dictionaries {
            return Ok(None);
        }
        if let Some(name) = &reader.threshold.name {
            return header::column_asked(self.sample, self.names, name).map(Some);
        }
        match &self.measures().collect::<Vec<_>>()[..] {
            [] if self.profile.rows > 0 => Err(reader.threshold.no_value()),
            [] => Ok(None),
            &[only] => Ok(Some(only)),
            several => Err(several_values(
                &several.iter().map(|&column| self.name(column)).collect::<Vec<_>>(),
            )),
        }
    }

    /// The other columns of numbers, but for an index.
    pub fn measures(&self) -> impl Iterator<Item = usize> {
        self.others().filter(|&index| {
            let column = self.profile.column(index);
            let is_index = index < self.chosen.ends[0] && column.is_key() && !column.has_fractions;
            !column.is_of_words() && !is_index
        })
    }

    /// Gephi's column that says `Directed` or `Undirected`.
    pub fn of_directions(&self, body: &[Row]) -> Option<usize> {
        let column = self.names?.iter().position(|name| name_of(name) == "type")?;
        let says_direction =
            |row: &Row| row.get(column).is_none_or(|field| name_of(field).ends_with("directed"));
        body.iter().all(says_direction).then_some(column)
    }

    fn others(&self) -> impl Iterator<Item = usize> {
        let is_other = |column: &usize| !self.chosen.ends.contains(column);
        self.profile.used().filter(is_other).filter(|&column| {
            self.profile.column(column).is_of_words()
                || !ends::is_index(self.profile, self.names, column)
                || column > self.chosen.ends[0]
        })
    }

    /// As in "ends in `node1` and `node2`".
    pub fn describe(&self, ends: [usize; 2]) -> String {
        match self.names.map(|names| ends.map(|end| cell_of(names, end))) {
            Some([from, to]) if !from.is_empty() && !to.is_empty() => {
                format!("ends in `{}` and `{}`", shown(from), shown(to))
            }
            _ => format!("ends in columns {} and {}", ends[0] + 1, ends[1] + 1),
        }
    }

    /// The option that asks for `ends`.
    pub fn option(&self, [from, to]: [usize; 2]) -> String {
        format!("--columns {},{}", self.name(from), self.name(to))
    }

    /// A name or a number that can be pasted into a shell.
    fn name(&self, column: usize) -> String {
        let is_plain = |name: &&[u8]| {
            name.first().is_some_and(u8::is_ascii_alphabetic)
                && name.len() <= 32
                && name.iter().all(|byte| byte.is_ascii_alphanumeric() || b"_.".contains(byte))
        };
        let name = self.names.map(|names| cell_of(names, column)).filter(is_plain);
        name.map_or_else(|| (column + 1).to_string(), shown)
    }
}
