use maxclique_formats::{Directed, Reader};

use crate::{named_edges, read};

/// Each has arcs both ways between 1 and 2, and one way from 2 to 3.
const MIXED: [&str; 7] = [
    "1 2\n2 1\n2 3\n",
    "Source,Target,Type\n1,2,Undirected\n2,3,Directed\n",
    "%%MatrixMarket matrix coordinate pattern general\n3 3 3\n1 2\n2 1\n2 3\n",
    ",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,0,0\n",
    "*Vertices 3\n*Edges\n1 2\n*Arcs\n2 3\n",
    "graph [ edge [ source 1 target 2 ] edge [ source 2 target 1 ] edge [ source 2 target 3 ] directed 1 ]",
    r#"<graphml><graph edgedefault="directed"><edge source="1" target="2" directed="false"/>
       <edge source="2" target="3"/></graph></graphml>"#,
];

#[test]
fn a_one_way_arc_is_an_edge_unless_mutual_ones_are_asked_for() {
    for text in MIXED {
        let file = read(text).unwrap();
        assert!(
            named_edges(&file) == "1-2 2-3" && file.warnings[0].contains("--directed"),
            "{text}"
        );
        for (directed, expected) in [(Directed::Either, "1-2 2-3"), (Directed::Mutual, "1-2")] {
            let file = Reader::new().directed(directed).read(text.as_bytes()).unwrap();
            assert_eq!((named_edges(&file).as_str(), file.warnings), (expected, vec![]), "{text}");
        }
    }
}

#[test]
fn edges_listed_once_or_from_both_ends_get_no_warning() {
    for text in ["1 2\n3 2\n", "1 2\n1 2\n2 3\n", "1 2\n2 1\n2 3\n3 2\n"] {
        assert_eq!(read(text).unwrap().warnings, [""; 0], "{text}");
    }
}
