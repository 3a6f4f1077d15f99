use std::fmt;
use std::path::Path;

use maxclique::Problem;

/// A way of writing a graph in a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// DIMACS text, and PACE's variant of it: a `p` line, then a line for each edge.
    Dimacs,
    /// DIMACS binary: a text preamble, then the lower triangle of the adjacency matrix.
    DimacsBinary,
    /// Two labels a line, between spaces or tabs.
    EdgeList,
    /// An edge list with commas, semicolons, tabs or bars between its columns.
    Csv,
    /// A vertex a line, followed by its neighbours.
    AdjacencyList,
    /// A square table, with or without labels.
    Matrix,
    /// Matrix Market, in coordinate or array form.
    MatrixMarket,
    /// METIS: a header, then the neighbours of each vertex in turn.
    Metis,
    /// LAD: the vertex count, then each vertex's degree and neighbours.
    Lad,
    /// GraphML.
    GraphMl,
    /// The Graph Modelling Language.
    Gml,
    /// Pajek's network format.
    Pajek,
    /// nauty's graph6 or digraph6.
    Graph6,
    /// nauty's sparse6.
    Sparse6,
    /// Graphviz's DOT.
    Dot,
    /// Gephi's GEXF.
    Gexf,
    /// Cytoscape's Simple Interaction Format.
    Sif,
    /// The Large Graph Layout format.
    Lgl,
    /// JSON with nodes and links, as NetworkX, D3 and Cytoscape write it.
    Json,
    /// The Trivial Graph Format.
    Tgf,
    /// A row for each group, with its vertices. Every two of those are adjacent.
    Groups,
    /// Rows of a vertex and some items that it uses. The users of an item are a group.
    Sets,
    /// OR-Library's set packing problems, whose columns are the vertices.
    SetPacking,
    /// The bids of an auction, as the Combinatorial Auction Test Suite writes them.
    Cats,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Dimacs,
        Self::DimacsBinary,
        Self::EdgeList,
        Self::Csv,
        Self::AdjacencyList,
        Self::Matrix,
        Self::MatrixMarket,
        Self::Metis,
        Self::Lad,
        Self::GraphMl,
        Self::Gml,
        Self::Pajek,
        Self::Graph6,
        Self::Sparse6,
        Self::Dot,
        Self::Gexf,
        Self::Sif,
        Self::Lgl,
        Self::Json,
        Self::Tgf,
        Self::Groups,
        Self::Sets,
        Self::SetPacking,
        Self::Cats,
    ];

    /// Whether [`write`](crate::write) can produce it.
    pub fn is_writable(self) -> bool {
        use Format::*;
        matches!(
            self,
            Dimacs
                | DimacsBinary
                | EdgeList
                | Csv
                | MatrixMarket
                | Metis
                | Graph6
                | Groups
                | SetPacking
        )
    }

    /// Whether a file has every vertex, and not just those of its edges.
    pub fn declares_vertices(self) -> bool {
        use Format::*;
        !matches!(self, EdgeList | Csv | AdjacencyList | Sif | Lgl | Groups | Sets)
    }

    /// The problem that a file states, if its format is made for one.
    pub fn problem(self) -> Option<Problem> {
        matches!(self, Self::SetPacking | Self::Cats).then_some(Problem::IndependentSet)
    }

    /// The format that a file's name suggests, looking past any extension for compression.
    pub fn of_path(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        let is_packing =
            |part: &&str| ["gz", "bz2", "xz", "zst", "zip", "tar", "tgz"].contains(part);
        let extension = name.split_once('.')?.1.rsplit('.').find(|part| !is_packing(part))?;
        Self::ALL.iter().copied().find(|format| format.names().1.contains(&extension))
    }

    /// Its own name, and its extensions.
    fn names(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Self::Dimacs => ("dimacs", &["clq", "col", "dimacs", "wclq", "gph", "gr", "mis"]),
            Self::DimacsBinary => ("dimacs-binary", &["b"]),
            Self::EdgeList => ("edge-list", &["edges", "edgelist", "el", "konect", "ncol"]),
            Self::Csv => ("csv", &["csv", "tsv"]),
            Self::AdjacencyList => ("adjacency-list", &["adjlist"]),
            Self::Matrix => ("matrix", &["matrix"]),
            Self::MatrixMarket => ("matrix-market", &["mtx", "mm"]),
            Self::Metis => ("metis", &["graph", "metis"]),
            Self::Lad => ("lad", &["lad"]),
            Self::GraphMl => ("graphml", &["graphml", "graphmlz"]),
            Self::Gml => ("gml", &["gml"]),
            Self::Pajek => ("pajek", &["net", "paj"]),
            Self::Graph6 => ("graph6", &["g6", "d6"]),
            Self::Sparse6 => ("sparse6", &["s6"]),
            Self::Dot => ("dot", &["dot", "gv"]),
            Self::Gexf => ("gexf", &["gexf"]),
            Self::Sif => ("sif", &["sif"]),
            Self::Lgl => ("lgl", &["lgl"]),
            Self::Json => ("json", &["json", "cyjs"]),
            Self::Tgf => ("tgf", &["tgf"]),
            Self::Groups => ("groups", &[]),
            Self::Sets => ("sets", &[]),
            Self::SetPacking => ("set-packing", &[]),
            Self::Cats => ("cats", &[]),
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.names().0)
    }
}
