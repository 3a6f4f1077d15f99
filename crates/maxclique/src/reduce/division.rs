//! The ways in which a graph is divided into parts that are solved by themselves.

use super::kernel::{Reduction, is_set_below};
use crate::Vertex;

/// Each list of vertices is increasing, and stands for the subgraph on them.
#[derive(Debug)]
pub enum Division {
    /// The components of a kernel. Their optima add up, with what the lifting gains.
    Kernel(Reduction),
    /// Each vertex is in one part. The parts' optima add up to a bound, which is the optimum if no
    /// conflict joins two of them.
    Sum(Vec<Vec<Vertex>>),
    /// If any set beats the floor, a best one lies within one of the parts.
    Best(Vec<Vec<Vertex>>),
}

impl Division {
    /// The vertices of each part. Those of a kernel are in the lifting's numbers.
    pub(crate) fn parts(&self) -> Vec<&[Vertex]> {
        match self {
            Self::Kernel(kernel) => {
                kernel.components.iter().map(|part| &part.vertices[..]).collect()
            }
            Self::Sum(parts) | Self::Best(parts) => parts.iter().map(Vec::as_slice).collect(),
        }
    }

    /// For the log. The graph had `len` vertices.
    pub(crate) fn describe(&self, len: usize) -> String {
        let sizes: Vec<usize> = self.parts().into_iter().map(<[_]>::len).collect();
        let (count, largest) = (sizes.len(), sizes.iter().max().unwrap_or(&0));
        let summary = match self {
            Self::Kernel(_) => {
                let left: usize = sizes.iter().sum();
                format!("presolve: {left} of {len} vertices left; components")
            }
            Self::Sum(_) => "split: parts whose optima add up".to_owned(),
            Self::Best(_) => "split: parts of which the best wins".to_owned(),
        };
        format!("{summary}: {count}, the largest of {largest}")
    }

    /// Whether it can be one of a graph of `len` vertices.
    pub(crate) fn fits(&self, len: usize) -> bool {
        let is_part = |part: &Vec<Vertex>| {
            !part.is_empty() && part.is_sorted() && is_set_below(part.clone(), len)
        };
        match self {
            Self::Kernel(kernel) => kernel.fits(len),
            Self::Sum(parts) => {
                let all = parts.concat();
                parts.iter().all(is_part) && all.len() == len && is_set_below(all, len)
            }
            Self::Best(parts) => !parts.is_empty() && parts.iter().all(is_part),
        }
    }
}
