//! Chooses the columns of an edge list that hold the ends, and says how sure that is.

use std::collections::HashSet;

use super::cell::{self, Kind, name_of};
use super::dialect::Dialect;
use super::header::{self, Header};
use super::pair_names;
use super::sample::{self, Row, Sample, cell_of, cells, kind_of, overlap};
use crate::error::{quoted, shown};
use crate::fit::Fit;
use crate::{ReadError, Reader};

/// Without a header, two ends, a weight and a time are all that a row is expected to have.
const MAX_UNNAMED: usize = 4;

/// Names of a column that numbers the rows.
const INDEX_NAMES: [&str; 12] =
    ["", "id", "index", "idx", "no", "n", "row", "rowid", "key", "edge", "edgeid", "suid"];

pub struct Columns {
    pub header: Header,
    pub ends: [usize; 2],
    /// Gephi's column that says `Directed` or `Undirected`.
    pub direction: Option<usize>,
    pub fit: Fit,
    /// Why other columns could be the ends.
    pub doubt: Option<String>,
}

/// The ends, and how well they fit unless there is a doubt.
type Choice = ([usize; 2], Fit, Option<String>);

impl Columns {
    /// Fails if the reader asks for a column that is not there.
    pub fn find(sample: &Sample, reader: &Reader) -> Result<Self, ReadError> {
        let header = Header::find(sample, reader);
        let body = &sample.rows[header.leading_rows..];
        let table = Table { sample, names: header.names.as_ref(), body };
        let (ends, fit, mut doubt) = match &reader.columns {
            Some([from, to]) => (table.asked_ends([from, to])?, Fit::Certain, None),
            None => table.named_ends().unwrap_or_else(|| table.unnamed_ends()),
        };
        if reader.columns.is_none() {
            doubt = table.composite_label(ends, fit).or(doubt);
        }
        if header.may_be_shifted && reader.columns.is_none() {
            doubt = Some(
                "the header has one name too few, so the first column may be row names".to_owned(),
            );
        }
        let says_direction = |&column: &usize| {
            body.iter()
                .all(|row| row.get(column).is_none_or(|field| name_of(field).ends_with("directed")))
        };
        let direction = table
            .names
            .and_then(|names| names.iter().position(|name| name_of(name) == "type"))
            .filter(says_direction);
        let fit = if doubt.is_some() && fit == Fit::Likely { Fit::Possible } else { fit };
        Ok(Self { header, ends, direction, fit, doubt })
    }

    /// As in "ends in `node1` and `node2`".
    pub fn describe_ends(&self) -> String {
        format!("ends in {}", describe(self.header.names.as_ref(), self.ends))
    }
}

fn describe(names: Option<&Row>, ends: [usize; 2]) -> String {
    match names.map(|names| ends.map(|end| cell_of(names, end))) {
        Some([from, to]) if !from.is_empty() && !to.is_empty() => {
            format!("`{}` and `{}`", shown(from), shown(to))
        }
        _ => format!("columns {} and {}", ends[0] + 1, ends[1] + 1),
    }
}

struct Table<'a> {
    sample: &'a Sample,
    names: Option<&'a Row>,
    body: &'a [Row],
}

impl Table<'_> {
    fn asked_ends(&self, asked: [&String; 2]) -> Result<[usize; 2], ReadError> {
        let width = sample::widest(&self.sample.rows);
        let column = |name: &String| match (name.parse::<usize>(), self.names) {
            (Ok(number), _) if (1..=width).contains(&number) => Ok(number - 1),
            (Ok(number), _) => {
                Err(format!("there is no column {number}; they go from 1 to {width}"))
            }
            (_, Some(names)) => header::column_named(names, name).ok_or_else(|| {
                let all: Vec<String> = names.iter().take(12).map(|name| shown(name)).collect();
                format!("no column is named {name:?}; the header has {}", all.join(", "))
            }),
            (_, None) => Err(format!("no header has a column {name:?}; give numbers, from 1")),
        };
        match asked.map(column) {
            [Ok(from), Ok(to)] if from != to => Ok([from, to]),
            [Err(cause), _] | [_, Err(cause)] => Err(ReadError::new(cause)),
            _ => Err(ReadError::new("the two ends must be in different columns")),
        }
    }

    /// `None` if the header names no pair of columns.
    fn named_ends(&self) -> Option<Choice> {
        let names = self.names?;
        if let Some(ends) = pair_names::clearly_named(names) {
            // `source` can also say where a fact is from.
            let words = self.used_columns().into_iter().filter(|column| {
                !ends.contains(column) && kind_of(self.body, *column) == Kind::Word
            });
            let mut pairs = words.flat_map(|column| ends.map(|end| [column, end]));
            let rival =
                pairs.find(|&pair| self.is_like_edges(pair)).filter(|_| !overlap(self.body, ends));
            return Some((
                ends,
                Fit::Certain,
                rival.map(|rival| format!("{} could be the ends too", describe(self.names, rival))),
            ));
        }
        let (known, first_two) = (pair_names::known(names), self.first_two());
        let alike = pair_names::with_one_stem(names).into_iter().map(|(ends, _)| ends);
        // Coordinates and scores come in pairs too.
        let may_be_labels =
            |ends: &[usize; 2]| !self.has_fractions(ends[0]) && !self.has_fractions(ends[1]);
        let mut pairs = known.clone();
        for ends in alike.filter(may_be_labels) {
            pairs.extend((!pairs.contains(&ends)).then_some(ends));
        }
        // Two plausible columns at the start come before any later pair that merely has one stem.
        if known.is_empty() && !pairs.contains(&first_two) && self.is_like_edges(first_two) {
            return None;
        }
        let plausible: Vec<[usize; 2]> =
            pairs.iter().copied().filter(|&ends| self.is_like_edges(ends)).collect();
        let contenders = if plausible.is_empty() { &pairs } else { &plausible };
        let ends = *contenders.first()?;
        let rival = if ends == first_two {
            None
        } else if known.contains(&ends) {
            // They may be dates beside the real ends.
            let shares_none = !first_two.iter().any(|column| ends.contains(column));
            let is_rival = shares_none
                && self.is_like_edges(first_two)
                && (self.kinds(first_two) == [Kind::Word; 2] || !self.is_like_edges(ends));
            contenders.get(1).copied().or(is_rival.then_some(first_two))
        } else {
            contenders
                .get(1)
                .copied()
                .or((plausible.is_empty() && pairs.len() > 1).then(|| pairs[1]))
        };
        let doubt =
            rival.map(|rival| format!("{} could be the ends too", describe(self.names, rival)));
        // The names of a matrix's columns can have one stem too.
        let fit = if known.contains(&ends) {
            Fit::Certain
        } else {
            Fit::Likely.when(!self.is_like_matrix(ends))
        };
        Some((ends, fit, doubt))
    }

    /// The first two columns that are no index.
    fn unnamed_ends(&self) -> Choice {
        let mut ends = self.first_two();
        let used = self.used_columns();
        let is_wide = used.len() > MAX_UNNAMED && self.sample.is_whole && self.body.len() <= 3;
        if used.len() < 2 && !self.sample.rows.is_empty() && self.names.is_none()
            || used.len() > 2 && self.is_like_matrix(ends)
            || self.names.is_none()
                && is_wide
                && !self.sample.has_dictionaries
                && self.kinds(ends) != [Kind::Word; 2]
        {
            return (ends, Fit::No, None);
        }
        // Numbers before two columns of the same names are an index.
        if let Some(&third) = used.iter().find(|&&column| column > ends[1])
            && self.kinds(ends) == [Kind::Integer, Kind::Word]
            && kind_of(self.body, third) == Kind::Word
            && cell::are_distinct(cells(self.body, ends[0]))
            && !overlap(self.body, ends)
            && overlap(self.body, [ends[1], third])
            && (self.sample.dialect != Dialect::Spaces || sample::width_count(self.body) == 1)
        {
            ends = [ends[1], third];
        }
        let others: Vec<usize> = used.into_iter().filter(|&column| column > ends[1]).collect();
        (ends, Fit::Likely, self.doubt(ends, &others).map(str::to_owned))
    }

    /// What speaks against `ends`, given the `others` after them.
    fn doubt(&self, ends: [usize; 2], others: &[usize]) -> Option<&'static str> {
        let (body, kinds, is_named) = (self.body, self.kinds(ends), self.names.is_some());
        let are_joined = overlap(body, ends);
        let words: Vec<usize> =
            others.iter().copied().filter(|&column| kind_of(body, column) == Kind::Word).collect();
        let holds_labels = |&column: &usize| ends.iter().any(|&end| overlap(body, [end, column]));
        let is_spaced = self.sample.dialect == Dialect::Spaces;
        let is_next_alike = others.first().is_some_and(|&next| kind_of(body, next) == kinds[1]);
        let widths = sample::width_count(body);
        let has_stray_words = match self.names {
            Some(names) => names.len() < sample::widest(body) && !words.is_empty(),
            None => widths > 1 || !words.is_empty(),
        };
        let may_have_spaces =
            self.sample.has_dictionaries || kinds.contains(&Kind::Word) && has_stray_words;

        let has_both_ends = |column: &usize| {
            cells(body, *column).all(|cell| {
                memchr::memmem::find(cell, b" (").is_some()
                    && memchr::memmem::find(cell, b") ").is_some()
            })
        };
        let follows_named_index =
            self.names.is_some_and(|names| names.iter().take(ends[0]).any(|name| !name.is_empty()));

        if !are_joined && !body.is_empty() && ends.iter().chain(others).any(has_both_ends) {
            Some(
                "one column may hold both ends, as in Cytoscape's tables, which it can also export as SIF",
            )
        } else if !are_joined && follows_named_index && body.len() > 2 {
            Some("they share no label, and an earlier column may be an end")
        } else if self
            .names
            .is_some_and(|names| name_of(cell_of(names, ends[0])).starts_with("edge"))
            && self.is_like_index(ends[0])
        {
            Some("the first of them may only number the rows")
        } else if is_named
            && !are_joined
            && body.len() > 4
            && cells(body, ends[1]).all(|cell| cell == cell_of(&body[0], ends[1]))
        {
            Some("the second of them has only one value")
        } else if is_spaced && !others.is_empty() && may_have_spaces {
            Some("labels may have spaces, which need tabs or commas between the columns")
        } else if !are_joined && self.has_fractions(ends[0]) != self.has_fractions(ends[1]) {
            Some("one of them has fractions, and may be weights")
        } else if !are_joined && !words.is_empty() || !is_named && words.iter().any(holds_labels) {
            Some("another column may hold labels")
        } else if !is_named
            && !are_joined
            && is_next_alike
            && overlap(body, [ends[1], others[0]])
            && !overlap(body, [ends[0], others[0]])
            && body.len() > 4
        {
            Some("they share no label, and the second does with the next column")
        } else if is_next_alike && self.is_like_index(ends[0]) && kinds[0].is_number() {
            Some("the first of them may only number the rows")
        } else if others.len() + 2 > MAX_UNNAMED
            && (!is_named || kinds[0].is_number() && body.len() <= others.len() + 5)
        {
            Some("the other columns are not accounted for")
        } else if !is_named && widths > 2 && self.sample.dialect.delimiter().is_none() {
            Some("the rows differ in length")
        } else if !is_named
            && self.sample.is_whole
            && body.len() == 2
            && is_next_alike
            && widths == 1
        {
            Some("the ends may be the two rows, and not columns")
        } else {
            None
        }
    }

    /// A doubt if the fields at `ends` seem to hold more than a label, as they do when a line is in a notation
    /// that is not known.
    fn composite_label(&self, ends: [usize; 2], fit: Fit) -> Option<String> {
        let all = || ends.into_iter().flat_map(|end| cells(self.body, end));
        let labels: HashSet<&[u8]> = all().collect();
        let is_list = |label: &&[u8]| {
            label.contains(&b',')
                && label
                    .split(|&byte| byte == b',')
                    .all(|piece| labels.contains(piece.trim_ascii()))
        };
        if let Some(list) = all().find(is_list) {
            return Some(format!(
                "{} may be a list of labels, which need a row each",
                quoted(list)
            ));
        }
        let words_in =
            |end: usize| cells(self.body, end).flat_map(cell::words).collect::<HashSet<_>>();
        let shares_words = fit < Fit::Certain
            && self.body.len() > 2
            && !overlap(self.body, ends)
            && !words_in(ends[0]).is_disjoint(&words_in(ends[1]));
        let is_odd = |label: &&[u8]| {
            !label.iter().all(|&byte| cell::is_in_word(byte) || byte == b'_')
                && (label.contains(&b',') || !Kind::of(label).is_number())
        };
        let has_pairs = fit < Fit::Certain
            && self.body.len() > 2
            && !overlap(self.body, ends)
            && cells(self.body, ends[0])
                .all(|label| label.contains(&b'-') && Kind::of(label) == Kind::Word)
            && kind_of(self.body, ends[1]).is_number();
        let odd =
            all().find(is_odd).filter(|_| shares_words || has_pairs && self.names.is_none())?;
        Some(format!("{} may be more than one label; put each alone in a column", quoted(odd)))
    }

    fn used_columns(&self) -> Vec<usize> {
        let width = sample::widest(self.body);
        header::used_columns(self.body).take_while(|&column| column < width).collect()
    }

    /// The first two columns, after any that the header calls an index.
    fn first_two(&self) -> [usize; 2] {
        let used = self.used_columns();
        let is_index = |&&column: &&usize| {
            let Some(name) = self.names.map(|names| name_of(cell_of(names, column))) else {
                return false;
            };
            // In `id,parent_id,weight` the id is an end.
            let is_before_weight =
                self.names.is_some_and(|names| name_of(cell_of(names, column + 2)) == "weight");
            name.is_empty()
                || !is_before_weight
                    && (INDEX_NAMES.contains(&&*name) || name.starts_with("unnamed"))
                    && cell::are_distinct(cells(self.body, column))
        };
        let indices = used.iter().take(used.len().saturating_sub(2)).take_while(is_index).count();
        let mut columns = header::used_columns(self.body).skip(indices);
        [(); 2].map(|()| columns.next().unwrap_or_default())
    }

    fn kinds(&self, ends: [usize; 2]) -> [Kind; 2] {
        ends.map(|end| kind_of(self.body, end))
    }

    fn has_fractions(&self, column: usize) -> bool {
        cells(self.body, column).any(cell::is_fraction)
    }

    /// Whether it counts the rows, or rises all the way as the index of a filtered table does.
    fn is_like_index(&self, column: usize) -> bool {
        let numbers = cells(self.body, column).map(crate::fields::number);
        cell::count_up(cells(self.body, column))
            || self.body.len() > 4 && numbers.is_sorted_by(|a, b| a < b)
    }

    fn loops(&self, [from, to]: [usize; 2]) -> usize {
        self.body.iter().filter(|row| cell_of(row, from) == cell_of(row, to)).count()
    }

    /// Whether the columns share labels, and few rows are loops.
    fn is_like_edges(&self, ends: [usize; 2]) -> bool {
        overlap(self.body, ends) && 2 * self.loops(ends) < self.body.len()
    }

    /// Whether the columns are entries rather than labels.
    fn is_like_matrix(&self, ends: [usize; 2]) -> bool {
        let is_entry = |cell: &[u8]| cell::is_zero_or_one(cell) || cell::is_missing(cell);
        let is_binary = |column: usize| cells(self.body, column).all(is_entry);
        let used = self.used_columns();
        self.body.len() > 2
            && used.len() > 2
            && (ends.into_iter().all(is_binary)
                || used.len() > 3 && used[1..].iter().all(|&column| is_binary(column))
                || self.kinds(ends)[0].is_number()
                    && !self.is_like_index(ends[0])
                    && 2 * self.loops(ends) > self.body.len())
    }
}
