use std::fmt;

/// What a file calls its vertices.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Labels {
    first: u64,
    count: usize,
}

/// What a file calls one vertex.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Label {
    /// A plain integer.
    Number(u64),
}

impl Labels {
    pub(crate) fn numbered_from(first: u64, count: usize) -> Self {
        Self { first, count }
    }

    /// The label of a vertex of the graph.
    pub fn label(&self, vertex: usize) -> Label {
        Label::Number(self.first + vertex as u64)
    }

    /// The vertex whose label is written `label`.
    pub fn vertex(&self, label: &str) -> Option<usize> {
        let offset = label.parse::<u64>().ok()?.checked_sub(self.first)?;
        usize::try_from(offset).ok().filter(|&vertex| vertex < self.count)
    }
}

impl fmt::Display for Label {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
        }
    }
}
