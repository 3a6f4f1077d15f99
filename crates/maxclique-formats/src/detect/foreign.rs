//! Files that are not read, each with the way out.

use crate::head::lines_of;
use crate::{ReadError, fields};

const AS_CSV: &str = "save it as CSV";
const AS_GRAPHML: &str = "save the graph as GraphML or as an edge list";
const AS_CONFLICTS: &str =
    "write each set of variables that exclude each other as a row, and give `--format groups`";
const UNPACK: &str = "unpack the file to read";

/// How a file starts, what it then is, and what to do.
const BINARY: [(&[u8], &str, &str); 17] = [
    (b"\xD0\xCF\x11\xE0", "a spreadsheet or a document", AS_CSV),
    (b"PAR1\x15", "a Parquet file", AS_CSV),
    (b"ARROW1\0", "an Arrow or Feather file", AS_CSV),
    (b"SQLite format 3", "an SQLite database", "export the table of edges as CSV"),
    (b"\x93NUMPY", "a NumPy array", "write it with `numpy.savetxt`"),
    (b"\x89HDF", "an HDF5 file", "write the matrix with `scipy.io.mmwrite`"),
    (b"MATLAB 5", "a MATLAB file", "write the matrix with `writematrix`"),
    (b"MATLAB 7", "a MATLAB file", "write the matrix with `writematrix`"),
    (b"X\n\0\0", "an R object", "write it with `write.csv` or igraph's `write_graph`"),
    (b"RDX3\nX\n", "an R workspace", "write it with `write.csv` or igraph's `write_graph`"),
    (b"\xE2\x9B\xBE gt", "a graph-tool file", AS_GRAPHML),
    (b"7z\xBC\xAF", "a 7-Zip archive", UNPACK),
    (b"Rar!\x1A", "a RAR archive", UNPACK),
    (b"\x04\x22\x4D\x18", "an LZ4 stream", UNPACK),
    (b"%PDF-", "a PDF document", AS_GRAPHML),
    (b"\x89PNG", "a picture", AS_GRAPHML),
    (b"\xFF\xD8\xFF", "a picture", AS_GRAPHML),
];

/// The same for text, in lower case.
const TEXT: [(&str, &str, &str); 13] = [
    ("version https://git-lfs", "a Git LFS pointer, not a graph", "fetch it with `git lfs pull`"),
    ("/annex/objects/", "a git-annex pointer, not a graph", "fetch it with `git annex get`"),
    ("@prefix ", "RDF in Turtle", "export the pairs of one predicate as CSV"),
    ("h\tvn:z:", "an assembly graph in GFA format", "keep only the two segments of each `L` line"),
    ("leda.graph", "LEDA's format", AS_GRAPHML),
    ("nodedef>", "the GDF format", AS_GRAPHML),
    ("*node data", "Netdraw's VNA format", AS_GRAPHML),
    ("*tie data", "Netdraw's VNA format", AS_GRAPHML),
    ("(tlp ", "Tulip's format", AS_GRAPHML),
    ("flowchart ", "a Mermaid diagram", AS_GRAPHML),
    ("\\begin{tab", "a LaTeX table", AS_CSV),
    ("{\\rtf", "rich text", "save it as plain text"),
    ("array([", "a printed array", "write it with `numpy.savetxt`"),
];

/// Fails if `start` is that of a kind of file that is known and not read.
pub fn refuse(start: &[u8]) -> Result<(), ReadError> {
    match name(start) {
        Some((what, remedy)) => Err(ReadError::new(format!("this is {what}; {remedy}"))),
        None => Ok(()),
    }
}

fn name(start: &[u8]) -> Option<(&'static str, &'static str)> {
    if let Some(&(_, what, remedy)) = BINARY.iter().find(|(magic, ..)| start.starts_with(magic)) {
        return Some((what, remedy));
    }
    if matches!(start, [0x80, 2..=5, ..]) {
        return Some(("a Python pickle", AS_GRAPHML));
    }
    let text = start.trim_ascii_start().to_ascii_lowercase();
    let lines: Vec<&[u8]> = lines_of(&text)
        .map(<[u8]>::trim_ascii)
        .filter(|line| !line.is_empty() && !line.starts_with(b"#"))
        .collect();
    let first = *lines.first()?;
    if let Some(&(_, what, remedy)) =
        TEXT.iter().find(|(mark, ..)| first.starts_with(mark.as_bytes()))
    {
        return Some((what, remedy));
    }
    let has = |word: &str| memchr::memmem::find(&text, word.as_bytes()).is_some();
    let words = |line: usize| {
        lines.get(line).map_or(Vec::new(), |line| fields::split(line).collect::<Vec<_>>())
    };
    let is_number = |word: &[u8]| fields::whole_number(word).is_some();
    Some(match (&words(0)[..], &words(1)[..]) {
        _ if text.starts_with(b"<")
            && ["<!doctype html", "<html", "<table"].into_iter().any(has) =>
        {
            ("a web page, not a graph", "download the raw file, or save its table as CSV")
        }
        _ if text.starts_with(b"<") && has("<svg") && !has("<graphml") => {
            ("a drawing in SVG", AS_GRAPHML)
        }
        (
            [
                [b'4' | b'5', b'0'..=b'9', b'0'..=b'9']
                | [b'4' | b'5', b'0'..=b'9', b'0'..=b'9', b':'],
                ..,
            ],
            [],
        ) if [
            "not found",
            "forbidden",
            "unauthorized",
            "error",
            "too many",
            "bad ",
            "invalid",
            "unavailable",
        ]
        .into_iter()
        .any(has) =>
        {
            ("a server's error message, not a graph", "download the file again")
        }
        ([b"dl" | b"dl,", ..], _) if has("n=") || has("n =") || has("nr=") || has("data:") => {
            ("UCINET's DL format", "export the graph for Pajek, or as CSV")
        }
        (
            [
                b"maximize"
                | b"minimize"
                | b"maximise"
                | b"minimise"
                | b"max"
                | b"min"
                | b"max:"
                | b"min:"
                | [b'\\', ..]
                | b"/*",
                ..,
            ],
            _,
        ) if has("subject to")
            || has("s.t.")
            || has("\nst") && has(":")
            || has("<=")
            || has(">=")
            || has(" + ") =>
        {
            ("a linear programme in LP or OPB format", AS_CONFLICTS)
        }
        ([b"*", ..], _) if has("#variable=") => {
            ("a pseudo-Boolean problem in OPB format", AS_CONFLICTS)
        }
        ([b"name" | b"*", ..], _) if has("\nrows") && has("\n n ") => {
            ("a linear programme in MPS format", AS_CONFLICTS)
        }
        ([[b'n', b'=', b'0'..=b'9', ..], .., b"g"], _) => {
            ("nauty's dreadnaut format", "convert it to graph6 with nauty's `dretog`")
        }
        ([b"graph", b"td" | b"lr" | b"td;" | b"lr;"], _) if !has("{") => {
            ("a Mermaid diagram", AS_GRAPHML)
        }
        ([b"t", ..], [b"v", number, _, ..]) if is_number(number) => (
            "a labelled graph of `t`, `v` and `e` lines",
            "keep only the two vertices of each `e` line",
        ),
        _ if first.starts_with(b"name")
            && has("dimension")
            && has("type")
            && first.contains(&b':') =>
        {
            ("a TSPLIB file", "keep only its list of edges")
        }
        _ if ["[(", "{(", "[[", "{0:", "{1:", "{'", "[{'"]
            .iter()
            .any(|mark| text.starts_with(mark.as_bytes()))
            && !is_json_of_lists(&text) =>
        {
            (
                "a list as a program prints it",
                "write an edge a line, or pass the list to the Python package",
            )
        }
        _ => return None,
    })
}

/// Whether it starts like `[[1, 2], [2, 3]]`.
pub fn is_json_of_lists(text: &[u8]) -> bool {
    let bare: Vec<u8> = text.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).collect();
    let first_list = bare.split(|&byte| byte == b']').next().unwrap_or_default();
    bare.starts_with(b"[[") && first_list.contains(&b',') && !first_list.contains(&b'\'')
}
