//! Finds the two columns that hold the ends of the edges.
//!
//! The ends of edges share labels, and seldom within one row. Words that two columns share are
//! strong evidence of that, and numbers are weak, since weights and counts meet by chance.

use super::pair_names;
use crate::table::cell::name_of;
use crate::table::profile::Profile;
use crate::table::sample::{Row, cell_of};

/// Names of a column that numbers the rows.
const INDEX_NAMES: [&str; 15] = [
    "", "id", "oid", "fid", "objectid", "index", "idx", "no", "n", "row", "rowid", "key", "edge",
    "edgeid", "suid",
];

/// A column whose name ends in one of these measures an edge.
const MEASURES: [&str; 12] = [
    "weight", "score", "count", "value", "cost", "length", "distance", "capacity", "time", "year",
    "rating", "depth",
];

/// Columns of numbers that share this part of their labels hardly do so by chance.
const STRONG_PART: f64 = 0.3;

/// What speaks for two columns as the ends. A later variant speaks louder.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Basis {
    Labels,
    Place,
    /// Names such as `node1` and `node2`.
    Stem,
    /// Names such as `from` and `to`.
    UsualNames,
    ClearNames,
}

#[derive(Clone, Copy)]
pub struct Candidate {
    pub ends: [usize; 2],
    pub basis: Basis,
    /// Whether they share a label, and most rows are no loops.
    pub is_joined: bool,
    pub are_words: bool,
    /// Those of the column that has more, and the part of those that both have.
    labels: u64,
    shared_part: f64,
    loops: u64,
    patterns: [u64; 2],
}

impl Candidate {
    pub fn new(profile: &Profile, ends: [usize; 2], basis: Basis) -> Self {
        let ([a, b], loops) = (ends.map(|end| profile.column(end)), profile.loops(ends));
        let (shared, labels) = (a.shared_with(b), a.distinct().max(b.distinct()));
        Self {
            ends,
            basis,
            is_joined: shared > 0
                && (2 * loops < profile.rows || loops <= shared && loops < profile.rows),
            are_words: a.is_of_words() && b.is_of_words(),
            labels,
            shared_part: shared as f64 / labels.max(1) as f64,
            loops,
            patterns: [a.pattern, b.pattern],
        }
    }

    /// Whether it only sorts the labels of `other` into families or kinds.
    fn groups(&self, other: &Self) -> bool {
        self.loops > other.loops && self.labels < other.labels && other.basis != Basis::Place
    }

    /// Whether it gives another graph, and not just other labels for the same.
    fn differs_from(&self, other: &Self) -> bool {
        self.patterns != other.patterns
    }
}

/// The likeliest ends, and any others that are plausible too.
pub fn choose(profile: &Profile, names: Option<&Row>) -> (Candidate, Option<Candidate>) {
    let (usual, rival) = by_names_and_place(profile, names);
    let [first, second] = usual.ends.map(|end| profile.column(end));
    let may_be_index = first.is_key() && usual.basis == Basis::Place && !usual.are_words;
    if usual.is_joined && !may_be_index {
        return (usual, rival);
    }
    let others = by_labels(profile, names, &usual);
    // A word that every row has is a keyword or a source, and no vertex.
    let is_keyword =
        |end: usize| profile.column(end).is_constant() && profile.column(end).is_of_words();
    let [a, b] = usual.ends;
    let Some(&best) = others.first() else {
        let has_two_numbers = !second.is_of_words() && profile.used().any(|column| column > b);
        let is_open = usual.basis == Basis::Place
            && first.is_of_words()
            && first.has_repeats
            && first.distinct() == 1
            && has_two_numbers;
        return (
            usual,
            rival.or(is_open.then(|| Candidate::new(profile, [b, b + 1], Basis::Labels))),
        );
    };
    let is_unfit = !usual.is_joined
        && (is_keyword(a) && best.ends.contains(&b) || is_keyword(b) && best.ends.contains(&a));
    if usual.basis >= Basis::UsualNames && !is_unfit {
        return (usual, Some(best).filter(|best| best.are_words && usual.are_words));
    }
    if best.are_words && !usual.is_joined {
        let is_rival = |other: &&Candidate| {
            other.are_words && other.differs_from(&best) && !other.groups(&best)
        };
        return (best, others.iter().find(is_rival).copied());
    }
    if usual.basis > Basis::Place {
        return (usual, rival);
    }
    let has_repeats = best.ends.iter().all(|&end| profile.column(end).has_repeats);
    let is_strong = if usual.is_joined {
        best.shared_part >= 0.5 && profile.rows >= 8 && has_repeats
    } else {
        best.shared_part >= STRONG_PART
            && (profile.rows > 4 || first.is_of_words() != second.is_of_words())
    };
    let is_plain = !usual.is_joined
        && (first.is_key()
            || first.is_constant()
            || !best.are_words && !usual.are_words && names.is_some());
    if is_unfit || is_strong && is_plain {
        (best, None)
    } else if is_strong {
        (best, Some(usual))
    } else {
        (usual, Some(best))
    }
}

fn by_names_and_place(profile: &Profile, names: Option<&Row>) -> (Candidate, Option<Candidate>) {
    let new = |ends, basis| Candidate::new(profile, ends, basis);
    if let Some(ends) = names.and_then(pair_names::clearly_named) {
        return (new(ends, Basis::ClearNames), None);
    }
    let known = names.map(pair_names::known).unwrap_or_default();
    let stems = names.map(pair_names::with_one_stem).unwrap_or_default();
    // Coordinates and scores come in pairs too.
    let may_be_labels =
        |ends: &[usize; 2]| ends.iter().all(|&end| !profile.column(end).has_fractions);
    let stems = stems.into_iter().map(|(ends, _)| ends).filter(may_be_labels);
    let first_two = first_two(profile, names);
    let mut all: Vec<Candidate> = known.iter().map(|&ends| new(ends, Basis::UsualNames)).collect();
    all.extend(stems.filter(|ends| !known.contains(ends)).map(|ends| new(ends, Basis::Stem)));
    let is_first =
        |each: &Candidate| each.ends == first_two || each.ends == [first_two[1], first_two[0]];
    if !all.iter().any(is_first) {
        all.push(new(first_two, Basis::Place));
    }

    let joined: Vec<Candidate> = all.iter().copied().filter(|each| each.is_joined).collect();
    let mut contenders = joined.clone();
    contenders.retain(|each| !joined.iter().any(|other| each.groups(other)));
    contenders.sort_by_key(|each| {
        let is_known = each.basis == Basis::UsualNames;
        let has_twin = joined
            .iter()
            .any(|other| other.basis == Basis::UsualNames && !other.differs_from(each));
        std::cmp::Reverse((
            is_first(each) && each.basis > Basis::Place,
            each.are_words && !has_twin,
            is_known,
            is_first(each),
        ))
    });
    let Some((&best, rest)) = contenders.split_first() else {
        return (
            all[0],
            all.get(1).copied().filter(|other| other.basis > Basis::Place && !is_first(&all[0])),
        );
    };
    let is_rival = |other: &&Candidate| {
        // Words outweigh numbers, and the first two columns any later ones of their kind.
        let is_as_likely = if other.are_words == best.are_words {
            !is_first(&best)
                && (other.are_words || other.basis > Basis::Place || best.basis < Basis::UsualNames)
        } else {
            other.are_words
        };
        is_as_likely && other.differs_from(&best)
    };
    (best, rest.iter().find(is_rival).copied())
}

/// The other pairs of columns that share labels, the likeliest first.
fn by_labels(profile: &Profile, names: Option<&Row>, usual: &Candidate) -> Vec<Candidate> {
    let may_be_end = |&column: &usize| {
        let name = names.map(|names| name_of(cell_of(names, column))).unwrap_or_default();
        !profile.column(column).has_fractions && !MEASURES.iter().any(|word| name.ends_with(word))
    };
    let columns: Vec<usize> = profile.used().filter(may_be_end).collect();
    let pairs = columns
        .iter()
        .enumerate()
        .flat_map(|(at, &a)| columns[at + 1..].iter().map(move |&b| [a, b]));
    let mut all: Vec<Candidate> =
        pairs.map(|ends| Candidate::new(profile, ends, Basis::Labels)).collect();
    // Numbers that meet by chance also meet within rows. An index meets all of them.
    let is_by_chance = |each: &Candidate| {
        !each.are_words
            && (100 * each.loops > profile.rows || usual.is_joined && each.ends[0] == usual.ends[0])
    };
    all.retain(|each| each.is_joined && each.ends != usual.ends && !is_by_chance(each));
    let joined = all.clone();
    all.retain(|each| {
        !joined.iter().any(|other| {
            (other.are_words || other.shared_part >= STRONG_PART) && each.groups(other)
        })
    });
    all.sort_by(|a, b| b.are_words.cmp(&a.are_words).then(b.shared_part.total_cmp(&a.shared_part)));
    all
}

/// Whether the header calls it an index, and its values agree.
pub fn is_index(profile: &Profile, names: Option<&Row>, column: usize) -> bool {
    let Some(names) = names else { return false };
    let name = name_of(cell_of(names, column));
    // In `id,parent_id,weight` the id is an end.
    name.is_empty() && column < names.len()
        || name_of(cell_of(names, column + 2)) != "weight"
            && (INDEX_NAMES.contains(&&*name) || name.starts_with("unnamed"))
            && column < names.len()
            && !profile.column(column).has_repeats
}

/// The first two columns after any index.
fn first_two(profile: &Profile, names: Option<&Row>) -> [usize; 2] {
    let used: Vec<usize> = profile.used().collect();
    let leading = used.iter().take(used.len().saturating_sub(2));
    match used[leading.take_while(|&&column| is_index(profile, names, column)).count()..] {
        [first, second, ..] => [first, second],
        [first] => [first, first + 1],
        [] => [0, 1],
    }
}
