//! Bit slicing: many sets at once, with one bit of a vector for each set and one vector for each element.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use bytemuck::cast;

use super::words::{self, low_halves};

/// The sets that a plane has a bit for.
pub const PLANE_LANES: usize = 256;

/// A plane in memory.
pub type PlaneWords = [u64; PLANE_LANES / 64];

/// A plane in registers. Given an array, the compiler moves some of its words to scalar ones.
#[cfg(target_arch = "x86_64")]
pub type PlaneBits = std::arch::x86_64::__m256i;
#[cfg(not(target_arch = "x86_64"))]
pub type PlaneBits = PlaneWords;

/// What a back end does with planes. Shifts are within each word.
pub trait PlaneOperations: Copy {
    #[inline(always)]
    fn plane_and(self, a: PlaneBits, b: PlaneBits) -> PlaneBits {
        word_by_word(a, b, |a, b| a & b)
    }

    #[inline(always)]
    fn plane_or(self, a: PlaneBits, b: PlaneBits) -> PlaneBits {
        word_by_word(a, b, |a, b| a | b)
    }

    #[inline(always)]
    fn plane_xor(self, a: PlaneBits, b: PlaneBits) -> PlaneBits {
        word_by_word(a, b, |a, b| a ^ b)
    }

    #[inline(always)]
    fn plane_shift_left(self, a: PlaneBits, places: PlaneBits) -> PlaneBits {
        word_by_word(a, places, |a, places| a << places)
    }

    #[inline(always)]
    fn plane_shift_right(self, a: PlaneBits, places: PlaneBits) -> PlaneBits {
        word_by_word(a, places, |a, places| a >> places)
    }
}

#[inline(always)]
fn word_by_word(a: PlaneBits, b: PlaneBits, operation: impl Fn(u64, u64) -> u64) -> PlaneBits {
    let (a, b): (PlaneWords, PlaneWords) = (cast(a), cast(b));
    cast::<PlaneWords, _>(words::from_fn(|word| operation(a[word], b[word])))
}

/// A plane, with the back end that works on it.
#[derive(Clone, Copy)]
pub struct Plane<B>(B, PlaneBits);

impl<B: PlaneOperations> Plane<B> {
    #[inline(always)]
    pub fn new(backend: B, words: PlaneWords) -> Self {
        Self(backend, cast(words))
    }

    #[inline(always)]
    pub fn words(self) -> PlaneWords {
        cast(self.1)
    }

    /// The plane with `word` in each of its words.
    #[inline(always)]
    pub fn filled(self, word: u64) -> Self {
        Self::new(self.0, [word; 4])
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        words::is_empty(&self.words())
    }
}

macro_rules! operator {
    ($Trait:ident, $method:ident, $operation:ident) => {
        impl<B: PlaneOperations> $Trait for Plane<B> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0, self.0.$operation(self.1, other.1))
            }
        }
    };
}
operator!(BitAnd, bitand, plane_and);
operator!(BitOr, bitor, plane_or);
operator!(BitXor, bitxor, plane_xor);

impl<B: PlaneOperations> Not for Plane<B> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        self ^ self.filled(u64::MAX)
    }
}

/// The set that has bit `bit` of a plane's word `word`.
#[inline(always)]
pub fn lane_of(word: usize, bit: u32) -> usize {
    4 * bit as usize + word
}

/// Writes a plane for each element in word `word` of the `sets`.
#[inline(always)]
pub fn slice<const WIDTH: usize>(
    backend: impl PlaneOperations,
    sets: &[[u64; WIDTH]; PLANE_LANES],
    word: usize,
    planes: &mut [PlaneWords; 64],
) {
    let sets = sets.as_chunks::<4>().0;
    // Eight planes fit in registers, so the six steps of the transposition take two passes.
    let mut group = [Plane::new(backend, [0; 4]); 8];
    for first in 0..8 {
        for (index, plane) in group.iter_mut().enumerate() {
            *plane =
                Plane::new(backend, words::from_fn(|lane| sets[first + 8 * index][lane][word]));
        }
        swap_quadrants::<8>(&mut group);
        for (index, plane) in group.iter().enumerate() {
            planes[first + 8 * index] = plane.words();
        }
    }
    for planes in planes.as_chunks_mut::<8>().0 {
        for (index, plane) in group.iter_mut().enumerate() {
            *plane = Plane::new(backend, planes[index]);
        }
        swap_quadrants::<1>(&mut group);
        for (index, plane) in group.iter().enumerate() {
            planes[index] = plane.words();
        }
    }
}

/// Three steps of a transposition, on planes that lie `APART` from each other.
#[inline(always)]
fn swap_quadrants<const APART: usize>(group: &mut [Plane<impl PlaneOperations>; 8]) {
    swap::<4, APART>(group);
    swap::<2, APART>(group);
    swap::<1, APART>(group);
}

#[inline(always)]
fn swap<const STEP: usize, const APART: usize>(group: &mut [Plane<impl PlaneOperations>; 8]) {
    let (backend, places) = (group[0].0, cast([(STEP * APART) as u64; 4]));
    for pair in 0..4 {
        let upper = pair / STEP * 2 * STEP + pair % STEP;
        let (a, b) = (group[upper], group[upper + STEP]);
        let lowered = Plane(backend, backend.plane_shift_right(a.1, places));
        let difference = (lowered ^ b) & a.filled(low_halves(STEP * APART));
        group[upper] = a ^ Plane(backend, backend.plane_shift_left(difference.1, places));
        group[upper + STEP] = b ^ difference;
    }
}
