//! The choice of a back end at run time.

#[cfg(target_arch = "aarch64")]
use super::neon::Neon;
use super::portable::Portable;
#[cfg(target_arch = "x86_64")]
use super::{avx2::Avx2, avx512::Avx512};
use crate::Simd;

impl Simd {
    /// The back end that [`Simd::Auto`] stands for on this CPU.
    pub fn best() -> Self {
        [Self::Avx512, Self::Avx2, Self::Neon]
            .into_iter()
            .find(|simd| simd.is_supported())
            .unwrap_or(Self::Portable)
    }

    /// Whether this CPU can run the back end.
    pub fn is_supported(self) -> bool {
        Detected::new(self).is_some()
    }
}

/// A back end chosen at run time.
#[derive(Debug, Clone, Copy)]
pub enum Detected {
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "aarch64")]
    Neon(Neon),
    Portable(Portable),
}

impl Detected {
    /// `None` if this CPU lacks the back end.
    pub fn new(simd: Simd) -> Option<Self> {
        match simd {
            Simd::Auto => Self::new(Simd::best()),
            Simd::Portable => Some(Self::Portable(Portable)),
            #[cfg(target_arch = "x86_64")]
            Simd::Avx512 => Avx512::detect().map(Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            Simd::Avx2 => Avx2::detect().map(Self::Avx2),
            #[cfg(not(target_arch = "x86_64"))]
            Simd::Avx512 | Simd::Avx2 => None,
            #[cfg(target_arch = "aarch64")]
            Simd::Neon => Neon::detect().map(Self::Neon),
            #[cfg(not(target_arch = "aarch64"))]
            Simd::Neon => None,
        }
    }

    /// It keeps its instructions, but searches the same tree as the portable back end.
    pub fn without_lanes(self) -> Self {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(backend) => Self::Avx512(backend.without_lanes()),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(backend) => Self::Avx2(backend.without_lanes()),
            #[cfg(target_arch = "aarch64")]
            Self::Neon(backend) => Self::Neon(backend.without_lanes()),
            Self::Portable(_) => self,
        }
    }

    pub fn simd(self) -> Simd {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => Simd::Avx512,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => Simd::Avx2,
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => Simd::Neon,
            Self::Portable(_) => Simd::Portable,
        }
    }

    #[cfg(test)]
    pub fn all() -> impl Iterator<Item = Self> {
        [Simd::Avx512, Simd::Avx2, Simd::Neon, Simd::Portable].into_iter().filter_map(Self::new)
    }
}

/// Compiles `$body` once for each back end, and runs the detected one.
macro_rules! with_backend {
    ($detected:expr, |$backend:ident| $body:expr) => {
        match $detected {
            #[cfg(target_arch = "x86_64")]
            $crate::bitset::Detected::Avx512($backend) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::bitset::Detected::Avx2($backend) => $body,
            #[cfg(target_arch = "aarch64")]
            $crate::bitset::Detected::Neon($backend) => $body,
            $crate::bitset::Detected::Portable($backend) => $body,
        }
    };
}
pub(crate) use with_backend;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bitset::Backend;

    #[test]
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    fn arm_gets_neon() {
        assert_eq!(Simd::best(), Simd::Neon);
    }

    #[test]
    fn transpose_moves_each_bit_to_its_mirror_image() {
        for detected in Detected::all() {
            for (row, column) in (0..64).flat_map(|row| (0..64).map(move |column| (row, column))) {
                let (mut block, mut mirrored) = ([0; 64], [0; 64]);
                block[row] = 1 << column;
                mirrored[column] = 1 << row;
                with_backend!(detected, |backend| backend.transpose(&mut block));
                assert_eq!(block, mirrored, "{detected:?}");
            }
        }
    }
}
