//! Chvátal-Gomory cuts (Gomory, 1958), for programmes of few rows.
//!
//! Add up the rows, each times any multiplier of zero or more. Rounding each coefficient down keeps
//! the sum true, and its left side is then whole for any set, so the limit can be rounded down too.
//! The multipliers are suggested by the inverse of the basis, but they are exact fractions, so
//! floating point cannot make a cut false.

use crate::Vertex;
use crate::bound::linear_programme::constraints::{Constraints, Cut, NEARLY_WHOLE};
use crate::bound::linear_programme::simplex::Simplex;

/// Every number up to 16 divides it.
pub const DENOMINATOR: u64 = 720_720;

/// A cut whose coefficients add up to more than this for each vertex is not worth a row.
const MAX_MEAN_COEFFICIENT: u64 = 4;

/// A round tries so many fractional vertices, and keeps so many cuts. They are dense, and slow the
/// programme.
const MAX_TRIED: usize = 200;
const MAX_CUTS: usize = 10;

/// The cuts that the solution violates most, of those that its fractional vertices suggest. It adds
/// to `steps`.
pub fn separate(
    constraints: &Constraints,
    simplex: &mut Simplex,
    least_violation: f64,
    steps: &mut u64,
) -> Vec<Cut> {
    let values = simplex.solution().to_vec();
    let is_fractional = |&vertex: &usize| {
        simplex.is_basic(vertex)
            && (least_violation..1.0 - least_violation).contains(&values[vertex])
    };
    let fractional: Vec<usize> = (0..values.len()).filter(is_fractional).take(MAX_TRIED).collect();
    let mut cuts = Vec::new();
    for vertex in fractional {
        let multipliers = simplex.multipliers(vertex);
        for sign in [1.0, -1.0] {
            let suggested = multipliers.iter().map(|&(row, multiplier)| (row, sign * multiplier));
            cuts.extend(round_down(constraints, &values, suggested, steps));
        }
    }
    most_violated(cuts, &values, least_violation, MAX_CUTS)
}

/// At most `most` of `cuts`, by their violation for their length.
pub fn most_violated(
    cuts: impl IntoIterator<Item = Cut>,
    values: &[f64],
    least_violation: f64,
    most: usize,
) -> Vec<Cut> {
    let mut scored = Vec::new();
    for cut in cuts {
        let sum: f64 = cut.vertices.iter().map(|&vertex| values[vertex as usize]).sum();
        let violation = sum - f64::from(cut.limit);
        if violation > least_violation {
            scored.push((violation / (cut.vertices.len() as f64).sqrt(), cut));
        }
    }
    scored.sort_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.cmp(&b.1)));
    scored.dedup_by(|a, b| (&a.1.vertices, a.1.limit) == (&b.1.vertices, b.1.limit));
    scored.into_iter().map(|(_, cut)| cut).take(most).collect()
}

/// The cut whose multipliers are the fractional parts of those `suggested` for some rows.
pub fn round_down(
    constraints: &Constraints,
    values: &[f64],
    suggested: impl Iterator<Item = (u32, f64)>,
    steps: &mut u64,
) -> Option<Cut> {
    let (mut sums, mut limit) = (vec![0_u64; values.len()], 0);
    let mut multipliers = Vec::new();
    *steps += 4 * sums.len() as u64;
    for (row, multiplier) in suggested {
        let numerator =
            (multiplier.rem_euclid(1.0) * DENOMINATOR as f64).round() as u64 % DENOMINATOR;
        if numerator > 0 {
            multipliers.push((row, numerator));
            constraints.rows.row(row).iter().for_each(|&vertex| sums[vertex as usize] += numerator);
            limit += numerator * u64::from(constraints.limits[row as usize]);
            *steps += constraints.rows.row(row).len() as u64;
        }
    }
    // No value is above 1, and a multiple of that row rounds a chosen vertex up.
    for (sum, _) in sums.iter_mut().zip(values).filter(|&(_, &value)| value > 1.0 - NEARLY_WHOLE) {
        limit += sum.next_multiple_of(DENOMINATOR) - *sum;
        *sum = sum.next_multiple_of(DENOMINATOR);
    }
    let coefficients = sums.iter().map(|sum| sum / DENOMINATOR);
    let is_short =
        (1..=MAX_MEAN_COEFFICIENT * sums.len() as u64).contains(&coefficients.clone().sum());
    let limit = u32::try_from(limit / DENOMINATOR).ok().filter(|_| is_short)?;
    let repeated =
        |(coefficient, vertex): (u64, Vertex)| std::iter::repeat_n(vertex, coefficient as usize);
    Some(Cut { vertices: coefficients.zip(0..).flat_map(repeated).collect(), limit, multipliers })
}
