use crate::bitset::words;

/// Smaller values are taken for rounding errors.
pub const NEGLIGIBLE: f64 = 1e-12;

/// Numbers, with a bit for each that may not be zero, so that a pass over few of them is quick.
#[derive(Default, Clone)]
pub struct SparseVector {
    pub values: Vec<f64>,
    pub used: Vec<u64>,
}

impl SparseVector {
    /// Makes it `len` zeros.
    pub fn clear(&mut self, len: usize) {
        words::elements(&self.used).for_each(|index| self.values[index] = 0.0);
        self.used.clear();
        self.used.resize(len.div_ceil(64), 0);
        self.values.resize(len, 0.0);
    }

    #[inline(always)]
    pub fn add(&mut self, index: usize, value: f64) {
        self.values[index] += value;
        words::insert(&mut self.used, index);
    }

    #[inline(always)]
    pub fn entries(&self) -> impl Iterator<Item = (usize, f64)> {
        let used = words::elements(&self.used).map(|index| (index, self.values[index]));
        used.filter(|(_, value)| value.abs() > NEGLIGIBLE)
    }
}
