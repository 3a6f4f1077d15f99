//! One graph, a triangle with a tail, in every format and in many hands.

use maxclique_formats::{Format, Label, Reader};

use crate::{named_edges, read};

const FROM_0: &str = "0-1 0-2 1-2 2-3";
const FROM_1: &str = "1-2 1-3 2-3 3-4";
const NAMED: &str = "Ada-Bo Ada-Zoë Bo-Zoë Di-Zoë";
const SPACED: &str = "A a-B, b A a-C c B, b-C c C c-D";

const GRAPHML: &str = r#"<?xml version="1.0"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph edgedefault="undirected">
<edge source="Ada" target="Bo"/><node id="Zo&#235;"><data key="d"><node id="no"/></data></node>
<edge source="Ada" target="Zoë"/><edge source="Bo" target="Zoë"/><edge source="Di" target="Zoë"/>
</graph></graphml>
"#;

const GML: &str = r#"Creator "x"
graph [
  node [ id 7 label "Ada" graphics [ id 9 ] ] node [ id 8 label "Bo" ]
  node [ id 9 label "Zo&#235;" ] node [ id 1 label "Di" ] # a comment
  edge [ source 7 target 8 ] edge [ source 7 target 9 label "two
lines" ] edge [ source 8 target 9 ] edge [ source 1 target 9 ]
]
"#;

pub const SAMPLES: &[(Format, &str, &str)] = &[
    (Format::Dimacs, FROM_1, "c PACE\np td 4 4\n1 2\n1 3\n2 3\n3 4\n"),
    (Format::EdgeList, FROM_0, "# Nodes: 4\n0\t1\n0\t2\n1\t2\n2\t3\n"),
    (Format::EdgeList, FROM_0, "0 1 {}\n0 2 {'a': 1, 'b': 2}\n1 2 {'a': 1, 'b': 2}\n2 3 {}\n"),
    (
        Format::EdgeList,
        FROM_1,
        "% sym unweighted\n% 4 4 4\n1 2 1 99\n1 3 1 99\n2 3 1 99\n3 4 1 99\n",
    ),
    (Format::EdgeList, FROM_1, "My graph\nleft right\n1 2\n1 3\n2 3\n3 4\n"),
    (Format::EdgeList, FROM_1, "1 2 0,5\n1 3 0,5\n2 3 1,5\n3 4 2\n"),
    (Format::EdgeList, NAMED, "Ada Bo\nAda Zoë\nBo Zoë\nDi Zoë\n"),
    (Format::EdgeList, SPACED, "\"A a\" \"B, b\"\n\"A a\" \"C c\"\n\"B, b\" \"C c\"\n\"C c\" D\n"),
    (Format::Csv, FROM_1, "1,2\n1,3\n2,3\n3,4\n"),
    (Format::Csv, FROM_1, "a;b;w\n1;2;0,5\n1;3;0,5\n2;3;1\n3;4;1\n"),
    (Format::Csv, "01-1 01-2 1-2 2-3", "1,2\n2,3\n01,1\n01,2\n"),
    (Format::Csv, NAMED, ",Ada,,Bo\n,Ada,,Zoë\n,Bo,,Zoë\n,Di,,Zoë\n"),
    (Format::Csv, NAMED, "Ada,Bo\nAda,Zoë\nBo,Zoë\nDi,Zoë\n"),
    (
        Format::Csv,
        NAMED,
        "Friends,,\n,,\nWeight,TO,FROM\n1,Ada,Bo\n\n1,Ada,Zoë\n1, Bo , Zoë\n1,Di,Zoë\n,,\n",
    ),
    (Format::Csv, NAMED, ",x,y\n0,Ada,Bo\n1,Ada,Zoë\n2,Bo,Zoë\n3,Di,Zoë\n"),
    (Format::Csv, NAMED, "sep=|\nperson1|person2\nAda|Bo\nAda|Zoë\nBo|Zoë\nDi|Zoë\n"),
    (
        Format::Csv,
        NAMED,
        "from,to,note\nAda,Bo,\"two\nlines\"\nAda,Zoë,\nBo,Zoë,\"\"\"\"\nDi,Zoë,\n",
    ),
    (Format::Csv, SPACED, "A a\tB, b\nA a\tC c\nB, b\tC c\nC c\tD\n"),
    (Format::Csv, SPACED, "source,target\nA a,\"B, b\"\nA a,C c\n\"B, b\",C c\nC c,D\n"),
    (Format::Csv, "#a-#b #a-#c #b-#c #c-#d", "#a,#b\n#a,#c\n#b,#c\n#c,#d\n"),
    (Format::Matrix, FROM_0, "0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n"),
    (Format::Matrix, FROM_0, "0.0,2.5,1e0,0\n2.5,0,1,0\n1,1,0,1\n0,0,1,0\n"),
    (Format::Matrix, FROM_0, ",0,1,2,3\n0,0,1,1,0\n1,1,0,1,0\n2,1,1,0,1\n3,0,0,1,0\n"),
    (Format::Matrix, NAMED, ",Ada,Bo,Zoë,Di\nBo,1,,1,\nAda,,1,1,\nZoë,1,1,,1\nDi,,,1,\n"),
    (Format::Matrix, NAMED, "Ada Bo Zoë Di\nAda 0 1 1 0\nBo 1 0 1 0\nZoë 1 1 0 1\nDi 0 0 1 0\n"),
    (
        Format::MatrixMarket,
        FROM_1,
        "%%MatrixMarket matrix coordinate pattern symmetric\n%\n4 4 4\n2 1\n3 1\n3 2\n4 3\n",
    ),
    (
        Format::MatrixMarket,
        FROM_1,
        "%%MatrixMarket matrix array real symmetric\n4 4\n0\n1\n1\n0\n0\n.5\n0\n0\n1\n0\n",
    ),
    (
        Format::MatrixMarket,
        FROM_1,
        "%%MatrixMarket matrix array real skew-symmetric\n4 4\n1\n1\n0\n1\n0\n-1\n",
    ),
    (Format::Metis, FROM_1, "% c\n4 4\n2 3\n1 3\n1 2 4\n3\n"),
    (Format::Metis, FROM_1, "4 4 001\n2 9 3 9\n1 9 3 9\n1 9 2 9 4 9\n3 9\n"),
    (Format::Lad, FROM_0, "4\n2 1 2\n2 0 2\n3 0 1 3\n1 2\n"),
    (Format::GraphMl, NAMED, GRAPHML),
    (Format::Gml, NAMED, GML),
    (
        Format::Pajek,
        FROM_1,
        "*Network n\n*Vertices 4\n*Edgeslist\n1 2 3\n3 2 4\n*Partition p\n*Vertices 4\n1\n",
    ),
    (Format::Pajek, FROM_1, "*Vertices 4\n*Matrix\n0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n"),
    (
        Format::Pajek,
        SPACED,
        "*Vertices 4\n1 \"A a\" 0 0\n2 \"B, b\"\n3 \"C c\"\n4 D\n*Edges\n1 2 1\n1 3\n2 3\n3 4\n",
    ),
    (Format::Graph6, FROM_0, "Cx\n"),
    (Format::Graph6, FROM_0, ">>graph6<<Cx\n"),
];

#[test]
fn every_sample_gives_the_graph_however_it_is_saved() {
    for &(format, expected, text) in SAMPLES {
        let utf16 = |to_bytes: fn(u16) -> [u8; 2], mark| {
            format!("{mark}{text}").encode_utf16().flat_map(to_bytes).collect()
        };
        let saved: [Vec<u8>; 9] = [
            text.into(),
            text.trim_end().into(),
            format!("\u{feff}{text}\n\n").into(),
            format!("\n{text}").replacen("\n<?", "<?", 1).replacen("\nsep=", "sep=", 1).into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            utf16(u16::to_le_bytes, "\u{feff}"),
            utf16(u16::to_be_bytes, "\u{feff}"),
            utf16(u16::to_le_bytes, ""),
        ];
        for (way, bytes) in saved.iter().enumerate() {
            let file = read(bytes).unwrap_or_else(|error| panic!("{error} in way {way} of {text}"));
            let found = (file.format, file.graph.vertex_count(), named_edges(&file), file.warnings);
            assert_eq!(found, (format, 4, expected.to_owned(), vec![]), "way {way} of {text}");
        }
    }
}

#[test]
fn the_example_in_the_sparse6_specification_is_read() {
    let file = read(":Fa@x^\n").unwrap();
    assert_eq!((file.graph.vertex_count(), named_edges(&file).as_str()), (7, "0-1 0-2 1-2 5-6"));
}

#[test]
fn a_windows_code_page_is_read_with_a_warning() {
    let file = read(b"From;To\r\nAda;Bo\r\nAda;Zo\xeb\r\nBo;Zo\xeb\r\nDi;Zo\xeb\r\n").unwrap();
    assert!(named_edges(&file) == NAMED && file.warnings[0].contains("Windows-1252"));
}

#[test]
fn labels_are_numbers_only_if_all_are_plain_and_exact() {
    let first_label_is_number = |other: &str| {
        let file = read(format!("5 6\n6 {other}\n")).unwrap();
        assert_eq!(file.labels.label(file.labels.vertex(other).unwrap()).to_string(), other);
        matches!(file.labels.label(0), Label::Number(_))
    };
    assert!(
        ["0", "2000000000", "4000000000", "9007199254740991"]
            .into_iter()
            .all(first_label_is_number)
    );
    assert!(
        !["007", "-1", "+1", "1.0", "9007199254740992", "x"].into_iter().any(first_label_is_number)
    );
}

#[test]
fn isolated_vertices_count_and_loops_and_duplicates_are_told() {
    for (text, counts) in [
        ("1 2\n2 1\n3 3\n1 2\n1 4\n", (4, 2, 1, 2)),
        ("% sym unweighted\n% 1 9 9\n1 2\n", (9, 1, 0, 0)),
        ("5 1\n\n\n4\n3\n", (5, 1, 0, 0)),
        ("p edge 5 3\ne 1 2\ne 2 1\ne 5 5\n", (5, 1, 1, 1)),
    ] {
        let file = read(text).unwrap();
        assert_eq!(
            (file.graph.vertex_count(), file.graph.edge_count(), file.loops, file.duplicates),
            counts,
            "{text}"
        );
    }
}

#[test]
fn a_doubtful_reading_names_the_option_that_settles_it() {
    let cases = [
        ("4 4\n2 4\n1 3\n2 4\n1 3\n", "`--format`", Reader::new().format(Format::Metis), 4),
        ("0 1 2 3\n1 2 3\n2 3\n", "`--format`", Reader::new().format(Format::AdjacencyList), 6),
        ("who,knows\na,b\nb,c\nc,a\n", "`--header`", Reader::new().header(true), 3),
        ("9 3\n1 2\n2 3\n3 5\n", "`--header`", Reader::new().header(true), 3),
    ];
    for (text, option, settled, edges) in cases {
        assert!(read(text).unwrap().warnings[0].contains(option), "{text}");
        let file = settled.read(text.as_bytes()).unwrap();
        assert_eq!((file.graph.edge_count(), file.warnings), (edges, vec![]), "{text}");
    }
}

#[test]
fn the_columns_of_a_bipartite_konect_file_are_different_vertices() {
    assert_eq!(named_edges(&read("% bip unweighted\n1 1\n1 2\n").unwrap()), "L1-R1 L1-R2");
}

#[test]
fn labels_that_look_alike_get_a_warning() {
    let numbers = [("1", "1.0"), ("2.00", "2"), ("100000", "1e+05"), ("1E+01", "10.0")];
    for (a, b) in [("Zoë", "Zoe\u{308}"), ("A a", "A\u{a0}a")].into_iter().chain(numbers) {
        let file = read(format!("from,to\n{a},x\n{b},x\n")).unwrap();
        assert!(file.warnings[0].contains("look alike"), "{a}");
    }
    let file = read("from,to\n1.1,x\n1.10,x\n1,x\n1e3,x\n").unwrap();
    assert_eq!(file.warnings, [""; 0]);
}

#[test]
fn a_title_does_not_turn_a_file_into_an_edge_list() {
    for title in ["My network\n", "Karate club\nsaved in May\n\n", "\x1b[32mc green\x1b[0m\n"] {
        let file = read(format!("{title}p edge 3 2\ne 1 2\ne 2 3\n")).unwrap();
        assert_eq!(named_edges(&file), "1-2 2-3");
    }
    let pajek = read("My network\n*Vertices 3\n*Edges\n1 2\n").unwrap_err().to_string();
    assert!(pajek.starts_with("line 1"), "{pajek}");
    let gml = "My network\ngraph [\nnode [ id 1 ]\nnode [ id 2 ]\nedge [ source 1 target 2 ]\n]\n";
    assert_eq!(named_edges(&read(gml).unwrap()), "1-2");
}
