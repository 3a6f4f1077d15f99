//! Vectors of bytes, for running one computation on many inputs: each input has its own lane.

use bytemuck::Pod;

/// Operations on byte vectors. A value of the type is proof that the CPU has them.
pub trait Lanes: Copy + Send {
    /// A whole number of 16-byte groups, and at most 64 bytes.
    type Bytes: Pod + Send;

    const COUNT: usize = size_of::<Self::Bytes>();

    /// An 8 x 8 bit matrix, in the form that [`Self::look_up`] reads.
    type Table: Pod + Send;

    fn or(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;

    fn and(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;

    fn xor(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;

    /// The bits of `a` that are not in `b`.
    fn without(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;

    /// Keeps only the lowest bit of each byte.
    fn lowest_bit(self, bytes: Self::Bytes) -> Self::Bytes;

    /// The table of a matrix, which is given both ways, with a row or a column in each byte.
    fn table(self, rows: u64, columns: u64) -> Self::Table;

    /// Prepares bytes of at most one bit for [`Self::look_up`].
    fn key(self, bits: Self::Bytes) -> Self::Bytes;

    /// In each byte, the row that its bit names, or zero if it had none.
    fn look_up(self, table: &Self::Table, keys: Self::Bytes) -> Self::Bytes;

    /// Within each group, alternates the bytes of `a` and `b`: their low halves, then their high.
    fn interleave(self, a: Self::Bytes, b: Self::Bytes) -> [Self::Bytes; 2];

    /// A bit for each byte that is not zero.
    fn nonzero(self, bytes: Self::Bytes) -> u64;

    /// Within each group, swaps byte `i` of vector `j` with byte `j` of vector `i`.
    #[inline(always)]
    fn transpose_bytes(self, mut vectors: [Self::Bytes; 16]) -> [Self::Bytes; 16] {
        for _ in 0..4 {
            let before = vectors;
            for index in 0..8 {
                [vectors[2 * index], vectors[2 * index + 1]] =
                    self.interleave(before[index], before[index + 8]);
            }
        }
        vectors
    }
}

/// The lanes of a back end that has none. It has no values, so its methods cannot be called.
#[derive(Debug, Clone, Copy)]
pub enum NoLanes {}

impl Lanes for NoLanes {
    type Bytes = u128;
    type Table = u64;

    fn or(self, _: u128, _: u128) -> u128 {
        match self {}
    }

    fn and(self, _: u128, _: u128) -> u128 {
        match self {}
    }

    fn xor(self, _: u128, _: u128) -> u128 {
        match self {}
    }

    fn without(self, _: u128, _: u128) -> u128 {
        match self {}
    }

    fn lowest_bit(self, _: u128) -> u128 {
        match self {}
    }

    fn table(self, _: u64, _: u64) -> u64 {
        match self {}
    }

    fn key(self, _: u128) -> u128 {
        match self {}
    }

    fn look_up(self, _: &u64, _: u128) -> u128 {
        match self {}
    }

    fn interleave(self, _: u128, _: u128) -> [u128; 2] {
        match self {}
    }

    fn nonzero(self, _: u128) -> u64 {
        match self {}
    }
}
