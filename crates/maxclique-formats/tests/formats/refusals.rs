use maxclique_formats::{Format, Reader};
use maxclique_testkit::seeded;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::read;
use crate::spellings::SAMPLES;

#[test]
fn each_refusal_names_its_cause() {
    let market = "%%MatrixMarket matrix coordinate pattern general\n";
    let entity =
        r#"<!DOCTYPE g [<!ENTITY x "y">]><graphml><graph><node id="&x;"/></graph></graphml>"#;
    let cases = [
        ("name\nada\nbob\n".to_owned(), "an edge list needs two columns"),
        ("source,target\na,b\nb,\nc,a\n".into(), "line 3: an edge needs two vertices"),
        ("1 2\n2 3\n3 4\n4 5\n5".into(), "line 5: an edge needs two vertices"),
        ("a,b\nb,\"c\nc,d\n".into(), "line 2: a quotation mark is never closed"),
        (format!("{market}3 5 1\n1 4\n"), "line 2: a 3 x 5 matrix is not an adjacency matrix"),
        (format!("{market}3 3 2\n1 2\n"), "the file ends after 1 of its 2 entries"),
        (format!("{market}3 3 1\n1 2\n2 3\n"), "line 4: there are more entries"),
        (format!("{market}3 3 1\n0 2\n"), "line 3: vertex 0, but Matrix Market counts from 1"),
        ("<graphml><graph><node id=\"a\"/>".into(), "the XML ends early"),
        ("<graphml><graph/><graph/></graphml>".into(), "more than one graph"),
        ("<?xml version=\"1.0\"?><xgmml/>".into(), "starts with \"xgmml\""),
        (entity.into(), "entities that a file declares are not expanded"),
        (format!("<graphml>{}", "<a>".repeat(200)), "deeper than the limit of 100"),
        (format!("graph [ {}", "a [ ".repeat(200)), "deeper than the limit of 100"),
        ("graph [ node [ id 1 ]".into(), "the GML ends early"),
        ("graph [ ] graph [ ]".into(), "more than one graph"),
        ("*Vertices 2\n*Edges\n1 3\n".into(), "line 3: vertex 3, but the header declares 2"),
        ("*Vertices 2\n*Vertices 2\n".into(), "more than one graph"),
        ("*Vertices 9999999999\n".into(), "more vertices than the limit of 2147483647"),
        (
            format!("{}0,1,oops,0,1,0,1,0\n", "0,1,0,1,0,1,0,1\n".repeat(7)),
            "line 8: \"oops\" is not a number",
        ),
        ("0,1,0,1,0,1,0,1\n".repeat(9), "a 9 x 8 matrix is not"),
        ("0 1 1 0\n1 0 1 0\n1 1 0 1\n".into(), "a 3 x 4 matrix is not"),
        (
            ",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\nSum,2,2,2\n".into(),
            "line 5: no column has the label \"Sum\"",
        ),
        (",p,q,r\na,0,1,1\nb,1,0,0\nc,1,1,0\n".into(), "line 2: no column has the label \"a\""),
        ("0\n1 0\n0 1 0\n1 1 0 0\n".into(), "one triangle of a matrix"),
        ("0 0 1 2 2\n1 2 2 3 4\n".into(), "a table on its side"),
        ("#a #b\n#b #c\n".into(), "every line is a comment"),
        ("*Vertices 3\n*Matrix\n0 1 1\n".into(), "cut short, after 1 of its 3 rows"),
        ("graph { a -- }".into(), "line 1: DOT needs a name here"),
        ("graph { a -- b".into(), "the DOT ends early"),
        ("graph { } graph { }".into(), "more than one graph"),
        (format!("graph {}", "{".repeat(200)), "deeper than the limit of 100"),
        ("{\"source\": {\"0\": 1}}".into(), "not a graph of nodes and links"),
        ("p edge 2000000000 1\nn 2 7\ne 1 2\n".into(), "`--unweighted`"),
        ("403 Forbidden".into(), "a server's error message"),
        ("LEDA.GRAPH\nvoid\n".into(), "LEDA"),
        ("DL n=3\nformat = edgelist1\ndata:\n1 2\n".into(), "UCINET"),
        ("PAR1\u{15}\0".into(), "a Parquet file; save it as CSV"),
        ("<table><tr><td>1</td></tr></table>".into(), "a web page"),
        ("[(0, 1), (1, 2)]".into(), "a list as a program prints it"),
        ("t 2 1\nv 0 5\nv 1 5\ne 0 1\n".into(), "a labelled graph"),
        ("Cx\nCx\n".into(), "more than one graph"),
        (">>graph6<<Fx\n".into(), "the line ends before the graph does"),
        ("{\"nodes\": []}".into(), "this is JSON"),
        ("\u{1}\0\0\0\u{2}\0\0\0".into(), "this is binary data"),
        (
            format!("1 2\n{}", "3".repeat(1 << 27)),
            "line 2: the line is longer than the limit of 64 MiB",
        ),
    ];
    for (text, cause) in cases {
        let message = read(&text)
            .map_or_else(|error| error.to_string(), |file| format!("{:?}", file.reading));
        assert!(message.contains(cause), "{message}, and not {cause}");
    }
}

proptest! {
    #![proptest_config(seeded(6000))]

    #[test]
    fn no_damage_makes_a_reader_panic(
        (own_format, _, text) in select(SAMPLES),
        other_format in select(Format::ALL),
        edits in prop::collection::vec((any::<Index>(), 0..4usize, "[0-9 \n,\"]{0,3}|[ -~]|.|\0"), 1..4),
    ) {
        let mut bytes = text.as_bytes().to_vec();
        for (place, length, replacement) in edits {
            let start = place.index(bytes.len() + 1);
            bytes.splice(start..bytes.len().min(start + length), replacement.bytes());
        }
        for reader in [Reader::new(), Reader::new().format(own_format), Reader::new().format(other_format)] {
            match reader.read(&bytes[..]) {
                Ok(file) => for vertex in 0..file.graph.vertex_count().min(50) {
                    prop_assert_eq!(file.labels.vertex(&file.labels.label(vertex).to_string()), Some(vertex));
                },
                Err(error) => prop_assert!(!error.to_string().contains(char::is_control), "{error:?}"),
            }
        }
    }
}
