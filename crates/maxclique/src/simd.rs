use std::fmt;

/// Which vector instructions the search uses. Every back end gives an optimal answer.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Simd {
    /// The best that this CPU has.
    #[default]
    Auto,
    /// AVX-512 with VBMI, VPOPCNTDQ and GFNI: Intel Ice Lake, AMD Zen 4 and later.
    Avx512,
    /// AVX2 with BMI1, BMI2, LZCNT and POPCNT: Intel Haswell, AMD Zen and later.
    Avx2,
    /// 64-bit words, on any CPU.
    Portable,
    /// NEON, on 64-bit ARM.
    Neon,
}

impl fmt::Display for Simd {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Auto => "auto",
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Portable => "portable",
            Self::Neon => "neon",
        })
    }
}
