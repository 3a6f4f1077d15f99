//! DIMACS files as they really are.

use maxclique_formats::{GraphFile, ReadError, Reader};
use maxclique_testkit::seeded;
use proptest::prelude::*;

use crate::{Trickle, edges, read};

#[test]
fn every_spelling_gives_the_same_graph() {
    let clean = "c a path\np edge 4 2\ne 1 2\ne 2 3\n";
    let utf16 = format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let spellings: Vec<Vec<u8>> = vec![
        clean.into(),
        clean.replace("edge", "col").into(),
        clean.replace("edge", "edges").into(),
        clean.replace("4 2", "4 ").into(),
        clean.replace("4 2", "4 4").into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.replace('\n', " \n\n  ").replace("e ", "e\t").into(),
        clean.to_uppercase().into(),
        clean.trim_end().into(),
        format!("\u{feff}{clean}").into(),
        format!("{clean}e 2 1\ne 3 3\ne 3 2 0.5\n").into(),
        [b"c caf\xe9\n", clean.as_bytes()].concat(),
        b"11\np edge 4 2\n\x00\x80\x40\x00".into(),
        utf16,
    ];
    for bytes in spellings {
        let file = read(&bytes).unwrap();
        let text = String::from_utf8_lossy(&bytes);
        assert_eq!((file.graph.vertex_count(), edges(&file)), (4, vec![(0, 1), (1, 2)]), "{text}");
        assert_eq!(file.warnings, [""; 0], "{text}");
    }
}

#[test]
fn missing_edges_get_a_warning_with_both_counts() {
    let file = read("p edge 3 3000000000\ne 1 2\n").unwrap();
    assert!(file.warnings[0].contains("declares 3000000000 edges but the file has 1"));
}

#[test]
fn errors_name_the_line_and_the_cause() {
    let cases: [(&[u8], &str); 17] = [
        (b"", "the file is empty"),
        (b" \n\n", "the file is empty"),
        (b"c nothing here\nc at all\nc\n", "there is no header"),
        (b"e 1 2\n", "line 1: the header"),
        (b"p cnf 3 1\n", "line 1: a graph's header is \"p edge\""),
        (b"p edge -3 1\n", "line 1: the vertex count, \"-3\", is not"),
        (
            b"p edge 99999999999 1\n",
            "line 1: 99999999999 is more vertices than the limit of 2147483647",
        ),
        (b"p edge 2 1\np edge 2 1\n", "line 2: the file holds more than one graph"),
        (b"p edge 3 2\r\ne 1 2\r\ne 2 4\r\n", "line 3: vertex 4, but the header declares 3"),
        (b"p edge 3 2\ne 0 1\n", "line 2: vertex 0, but DIMACS counts from 1"),
        (b"p edge 3 2\ne 1 2\ne 2", "line 3: an edge needs two vertices"),
        (b"p edge 3 2\ne 1 \x1b[2J\n", "line 2: \"\\u{1b}[2J\" is not a vertex number"),
        (b"p edge 2 1\nn 1 NaN\n", "line 2: the weight is not a finite number"),
        (b"20\np edge 2000000000 0\n\0\0", "the bit matrix ends early, in row 3"),
        (b"11\np edge 2 1\n\x00\x80\x80", "the bit matrix is damaged"),
        (b"<!DOCTYPE html>\n", "this is a web page"),
        (b"version https://git-lfs.github.com/spec/v1\n", "this is a Git LFS pointer"),
    ];
    for (bytes, expected) in cases {
        let message = read(bytes).unwrap_err().to_string();
        assert!(message.starts_with(expected), "{message}");
    }
}

#[test]
fn a_fault_among_thousands_of_plain_lines_has_its_own_line_number() {
    let plain = "e 1 2\n".repeat(20_000);
    for fault in ["e 1 4", "e 0 1", "e 1 ", "e 1 2x", "e 100000001 2"] {
        let error = read(format!("p edge 3 1\n{plain}{fault}\n{plain}")).unwrap_err();
        assert_eq!(error.line(), Some(20_002), "{fault}");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_size_of_reads_changes_nothing(
        text in "([0-9]{1,2}\n)?(p edge [0-9]{1,2}[\r\n])?([cenp] [0-9]{0,2} [0-9]{0,2}\r?\n?|.){0,20}",
    ) {
        let summary = |file: Result<GraphFile, ReadError>| {
            file.map(|file| edges(&file)).map_err(|error| error.to_string())
        };
        prop_assert_eq!(summary(read(&text)), summary(Reader::new().read(Trickle(text.as_bytes(), 1))));
    }
}
