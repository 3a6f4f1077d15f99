//! Zero-half cuts (Caprara and Fischetti, 1996): half the sum of some rows, rounded down. They
//! include Edmonds's blossoms, and rings of cliques that no single odd cycle runs through.
//!
//! Such a cut is violated if the limits add up to an odd number, the rows are nearly tight, and
//! little value is on the vertices that are in an odd number of them. Gaussian elimination modulo 2
//! looks for those sums (Koster, Zymolka and Kutschka, 2009). It only suggests rows, and any rows
//! give a true cut.

use super::gomory::most_violated;
use crate::Vertex;
use crate::bound::linear_programme::constraints::{Constraints, Cut, NEARLY_WHOLE};
use crate::stop::Poller;

/// A row with more slack is left out, and a sum of more rows is dropped. Long sums make dense cuts,
/// which slow the programme.
const MOST_SLACK: f64 = 0.2;
const MOST_ROWS: usize = 20;

const LEAST_VIOLATION: f64 = 0.1;

/// A round keeps one cut for this many rows.
const ROWS_PER_CUT: usize = 8;

/// A sum of rows, modulo 2.
struct Sum {
    rows: Vec<u32>,
    /// The ranks of the fractional vertices that it has an odd number of times, in order.
    odd_vertices: Vec<u32>,
    is_limit_odd: bool,
    /// At least that of its rows.
    slack: f64,
}

/// The cuts that `values` violate most. `None` if `poll` says to stop.
pub fn separate(
    constraints: &Constraints,
    values: &[f64],
    poll: &mut Poller<'_>,
) -> Option<Vec<Cut>> {
    let is_fractional =
        |&vertex: &usize| (NEARLY_WHOLE..=1.0 - NEARLY_WHOLE).contains(&values[vertex]);
    let mut fractional: Vec<usize> = (0..values.len()).filter(is_fractional).collect();
    fractional.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
    let mut ranks = vec![None; values.len()];
    fractional.iter().zip(0..).for_each(|(&vertex, rank)| ranks[vertex] = Some(rank));

    // Each sum waits at its first odd vertex, which is the one of most value.
    let mut waiting: Vec<Vec<Sum>> =
        std::iter::repeat_with(Vec::new).take(fractional.len()).collect();
    let mut suggestions = Vec::new();
    let mut consider = |sum: Sum, waiting: &mut Vec<Vec<Sum>>| {
        let lost: f64 =
            sum.odd_vertices.iter().map(|&rank| values[fractional[rank as usize]]).sum();
        if sum.is_limit_odd && (1.0 - sum.slack - lost) / 2.0 > LEAST_VIOLATION {
            suggestions.push(((1.0 - sum.slack - lost) / (sum.rows.len() as f64).sqrt(), sum.rows));
        } else if let Some(&first) = sum.odd_vertices.first() {
            waiting[first as usize].push(sum);
        }
    };
    for row in 0..constraints.len() as u32 {
        let sum = Sum::of_row(constraints, row, values, &ranks);
        if sum.slack < MOST_SLACK {
            consider(sum, &mut waiting);
        }
        (!poll.has_stopped_after(150 + 10 * constraints.rows.row(row).len())).then_some(())?;
    }
    for rank in 0..fractional.len() {
        let mut sums = std::mem::take(&mut waiting[rank]);
        let cost = |sum: &Sum| 50.0 * sum.slack + sum.rows.len() as f64;
        sums.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
        let Some((pivot, others)) = sums.split_first() else { continue };
        for sum in others.iter().map(|other| other.plus(pivot)) {
            (!poll.has_stopped_after(250 + 15 * (sum.rows.len() + sum.odd_vertices.len())))
                .then_some(())?;
            if sum.rows.len() <= MOST_ROWS && sum.slack < 1.0 {
                consider(sum, &mut waiting);
            }
        }
    }
    suggestions.sort_by(|a, b| b.0.total_cmp(&a.0));
    let most = constraints.len() / ROWS_PER_CUT + 1;
    let mut cuts = Vec::new();
    for (_, rows) in suggestions.iter().take(most) {
        let cut = halved(constraints, rows, values);
        (!poll.has_stopped_after(50 * cut.vertices.len())).then_some(())?;
        cuts.push(cut);
    }
    Some(most_violated(cuts, values, LEAST_VIOLATION, most))
}

/// Half the sum of `rows`, rounded down. A chosen vertex is rounded up, by adding that it is at
/// most 1.
pub fn halved(constraints: &Constraints, rows: &[u32], values: &[f64]) -> Cut {
    let mut all: Vec<Vertex> =
        rows.iter().flat_map(|&row| constraints.rows.row(row)).copied().collect();
    all.sort();
    let (mut vertices, mut limit) =
        (Vec::new(), rows.iter().map(|&row| constraints.limits[row as usize]).sum::<u32>());
    for run in all.chunk_by(|a, b| a == b) {
        let is_rounded_up = run.len() % 2 == 1 && values[run[0] as usize] > 1.0 - NEARLY_WHOLE;
        vertices.extend(&run[..run.len() / 2 + usize::from(is_rounded_up)]);
        limit += u32::from(is_rounded_up);
    }
    Cut::new(vertices, limit / 2)
}

impl Sum {
    fn of_row(constraints: &Constraints, row: u32, values: &[f64], ranks: &[Option<u32>]) -> Self {
        let (vertices, limit) = (constraints.rows.row(row), constraints.limits[row as usize]);
        let odd = || {
            vertices
                .chunk_by(|a, b| a == b)
                .filter(|run| run.len() % 2 == 1)
                .map(|run| run[0] as usize)
        };
        let mut odd_vertices: Vec<u32> = odd().filter_map(|vertex| ranks[vertex]).collect();
        odd_vertices.sort_unstable();
        // Rounding adds the row that holds a chosen vertex to 1.
        let chosen = odd().filter(|&vertex| values[vertex] > 1.0 - NEARLY_WHOLE).count();
        Self {
            rows: vec![row],
            odd_vertices,
            is_limit_odd: (limit as usize + chosen) % 2 == 1,
            slack: (f64::from(limit) - constraints.sum(row, values)).max(0.0),
        }
    }

    fn plus(&self, other: &Self) -> Self {
        let in_just_one = |first: &[u32], second: &[u32]| {
            let mut both = [first, second].concat();
            both.sort();
            both.chunk_by(|a, b| a == b).filter(|run| run.len() == 1).map(|run| run[0]).collect()
        };
        Self {
            rows: in_just_one(&self.rows, &other.rows),
            odd_vertices: in_just_one(&self.odd_vertices, &other.odd_vertices),
            is_limit_odd: self.is_limit_odd != other.is_limit_odd,
            slack: self.slack + other.slack,
        }
    }
}
