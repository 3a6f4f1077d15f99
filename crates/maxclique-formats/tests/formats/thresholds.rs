//! A pair is an edge only if its value passes the caller's limits.

use maxclique_formats::Reader;

use crate::{named_edges, read};

/// Each gives the values 0.9, -0.8 and 0 to the pairs of 2 with 1, 3 and 4.
const FILES: [&str; 9] = [
    "1 2 0.9\n2 3 -0.8\n2 4 0\n",
    "from,to,r\n1,2,0.9\n2,3,-0.8\n2,4,0\n",
    "1 2 {'r': 0.9}\n2 3 {'r': -0.8}\n2 4 {'r': 0}\n",
    "%%MatrixMarket matrix coordinate real symmetric\n4 4 3\n2 1 0.9\n3 2 -0.8\n4 2 0\n",
    "*Vertices 4\n*Edges\n1 2 0.9\n2 3 -0.8\n2 4 0\n",
    "graph { 1 -- 2 [r=0.9]; 2 -- 3 [r=-0.8]; 2 -- 4 [r=0] }",
    r#"[{"source": 1, "target": 2, "r": 0.9}, {"source": 2, "target": 3, "r": -0.8},
        {"source": 2, "target": 4, "r": 0}]"#,
    "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] node [ id 4 ]
        edge [ source 1 target 2 r 0.9 ] edge [ source 2 target 3 r -0.8 ] edge [ source 2 target 4 r 0 ] ]",
    r#"<graphml><key id="d0" for="edge" attr.name="r"/><graph edgedefault="undirected">
        <node id="1"/><node id="2"/><node id="3"/><node id="4"/>
        <edge source="1" target="2"><data key="d0">0.9</data></edge>
        <edge source="2" target="3"><data key="d0">-0.8</data></edge>
        <edge source="2" target="4"><data key="d0">0</data></edge></graph></graphml>"#,
];

#[test]
fn limits_are_strict_and_keep_every_vertex() {
    for text in FILES {
        for (reader, edges) in [
            (Reader::new().above(0.0), "1-2"),
            (Reader::new().below(0.5), "2-3 2-4"),
            (Reader::new().above(0.5).absolute(), "1-2 2-3"),
            (Reader::new().above(-0.8).below(0.9), "2-4"),
        ] {
            let file =
                reader.read(text.as_bytes()).unwrap_or_else(|error| panic!("{error} {text}"));
            let found = (named_edges(&file), file.graph.vertex_count(), file.warnings);
            assert_eq!(found, (edges.to_owned(), 4, vec![]), "{text}");
        }
    }
}

#[test]
fn a_matrix_of_correlations_asks_for_a_limit() {
    let text = ",a,b,c\na,1,0.9,-0.2\nb,0.9,1,0.4\nc,-0.2,0.4,1\n";
    assert!(read(text).unwrap().warnings[0].contains("`--above X`"));
    let file = Reader::new().above(0.3).read(text.as_bytes()).unwrap();
    assert_eq!((named_edges(&file).as_str(), file.warnings), ("a-b b-c", vec![]));
}

#[test]
fn kinship_tables_give_the_samples_and_not_their_families() {
    for (header, value) in [
        ("FID1\tID1\tFID2\tID2\tN_SNP\tKinship", "Kinship"),
        ("#FID1\tIID1\tFID2\tIID2\tNSNP\tKINSHIP", "6"),
    ] {
        let text = format!("{header}\nF\ta\tG\tb\t900\t0.25\nG\tb\tH\tc\t910\t0.01\n");
        let file = Reader::new().above(0.1).value(value).read(text.as_bytes()).unwrap();
        assert_eq!((named_edges(&file).as_str(), file.graph.vertex_count()), ("a-b", 3));
    }
}

#[test]
fn a_limit_needs_one_kind_of_value() {
    for (text, cause) in [
        ("from,to,r,p\na,b,0.9,0.01\nb,c,0.2,0.5\n", "`--value p`"),
        ("a b\nb c\n", "no value"),
        ("p edge 2 1\ne 1 2\n", "no value"),
    ] {
        let error = Reader::new().above(0.5).read(text.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error} for {text}");
    }
}
