//! One graph, a triangle with a tail, in every format and in many hands.

use maxclique_formats::{Format, Label, Reader};

use crate::{named_edges, read};

const FROM_0: &str = "0-1 0-2 1-2 2-3";
const FROM_1: &str = "1-2 1-3 2-3 3-4";
const NAMED: &str = "Ada-Bo Ada-Zoë Bo-Zoë Di-Zoë";
const SPACED: &str = "A a-B, b A a-C c B, b-C c C c-D";

const GRAPHML: &str = r#"<?xml version="1.0"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph edgedefault="undirected">
<edge source="Ada" target="Bo"/><node id="Ada"/><node id="Bo"/><node id="Di"/><node id="Zo&#235;"><data key="d"><node id="no"/></data></node>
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
    // Headers, indices and footers.
    (Format::Csv, FROM_1, "Ties\nαπό,προς,βάρος\n1,2,5\n1,3,5\n2,3,5\n3,4,5\n"),
    (Format::Csv, FROM_1, "tie_id,gene1,gene2\n7,1,2\n8,1,3\n9,2,3\n10,3,4\n"),
    (Format::Csv, FROM_1, "id,contact,year\n1,2,1999\n1,3,1999\n2,3,2001\n3,4,2001\n"),
    (Format::Csv, FROM_1, ",Unnamed: 0,p,q\n0,0,1,2\n1,1,1,3\n2,2,2,3\n3,3,3,4\n"),
    (Format::Csv, FROM_1, "src,dst\n1,2\n1,3\nsrc,dst\n2,3\n3,4\n"),
    (Format::Csv, FROM_1, "src,dst\n1.0,2\n1.0,3\n2.0,3\n3.0,4\n"),
    (Format::Csv, NAMED, "V1,V2\nAda,Bo\nAda,Zoë\nBo,Zoë\nDi,Zoë\n"),
    (Format::Csv, NAMED, "0,1\nAda,Bo\nAda,Zoë\nBo,Zoë\nDi,Zoë\n"),
    (Format::Csv, NAMED, "0,Ada,Bo\n1,Ada,Zoë\n2,Bo,Zoë\n3,Di,Zoë\n"),
    (
        Format::Csv,
        NAMED,
        "name1,name2,start,end\nAda,Bo,1,5\nAda,Zoë,2,6\nBo,Zoë,1,6\nDi,Zoë,2,5\n",
    ),
    (Format::Csv, FROM_1, "| from | to |\n|:--|--:|\n| 1 | 2 |\n| 1 | 3 |\n| 2 | 3 |\n| 3 | 4 |\n"),
    (Format::EdgeList, FROM_1, "\"a\" \"b\"\n\"12\" 1 2\n\"15\" 1 3\n\"20\" 2 3\n\"21\" 3 4\n"),
    (Format::EdgeList, FROM_1, "# weight source target\n9 1 2\n9 1 3\n9 2 3\n9 3 4\n"),
    (Format::Csv, FROM_1, " p | q\n---+---\n 1 | 2\n 1 | 3\n 2 | 3\n 3 | 4\n(4 rows)\n"),
    (Format::Csv, FROM_1, "\"\",\"V1\",\"V2\"\n\"1\",1,2\n\"2\",1,3\n\"3\",2,3\n\"4\",3,4\n"),
    (
        Format::EdgeList,
        NAMED,
        "  from to\n  <chr> <chr>\n1 Ada Bo\n2 Ada Zoë\n3 Bo Zoë\n4 Di Zoë\n",
    ),
    (Format::EdgeList, NAMED, "Ada Bo; \nAda Zoë;\nBo Zoë;\nDi Zoë;\n"),
    (Format::EdgeList, NAMED, "Ada Bo # x, y\nAda Zoë # x, z\nBo Zoë # y, z\nDi Zoë\n"),
    (Format::Matrix, NAMED, ",Ada,Bo,Zoë,Di\nAda,N,Y,Y,N\nBo,Y,N,Y,N\nZoë,Y,Y,N,Y\nDi,N,N,Y,N\n"),
    // Other ways to write a pair, and lists of neighbours.
    (Format::EdgeList, FROM_1, "1--2;\n1--3;\n2--3;\n3--4;\n"),
    (Format::EdgeList, "A a-B b A a-C B b-C C-D", "A a -> B b\nA a -> C\nB b -> C\nC -> D\n"),
    (Format::EdgeList, NAMED, "('Ada', 'Bo'),\n('Ada', 'Zoë'),\n('Bo', 'Zoë'),\n('Di', 'Zoë')\n"),
    (Format::EdgeList, NAMED, "Ada-Bo\nAda-Zoë\nBo-Zoë\nZoë-Di\n"),
    (Format::AdjacencyList, FROM_1, "```\nMy graph\n1 2 3\n2 1 3\n3 1 2 4\n4 3\n```\n"),
    (Format::AdjacencyList, FROM_1, "1,2,3\n2,1,3\n3,1,2,4\n4,3\n"),
    (Format::AdjacencyList, NAMED, "Ada: [Bo, Zoë]\nBo: [Zoë]\nDi: [Zoë]\n"),
    (Format::AdjacencyList, NAMED, "Ada 2\nBo {}\nZoë {'weight': 2}\nZoë 2\nBo {}\nDi {}\n"),
    (Format::Lgl, NAMED, "# Ada\nBo 0.5\nZoë 1\n# Zoë\nBo 1\nDi 1\n"),
    // The margins and the entries of matrices.
    (
        Format::Matrix,
        "30-50 30-7 50-7 7-9",
        ",50,30,7,9\n50,0,1,1,0\n30,1,0,1,0\n7,1,1,0,1\n9,0,0,1,0\n",
    ),
    (Format::Matrix, FROM_1, "id,1,2,3,4\n1,NA,1,1,0\n2,1,NA,1,0\n3,1,1,NA,1\n4,0,0,1,NA\n"),
    (Format::Matrix, FROM_1, "X1 X2 X3 X4\n1 0 1 1 0\n2 1 0 1 0\n3 1 1 0 1\n4 0 0 1 0\n"),
    (Format::Matrix, NAMED, ",Ada,Bo,Zoë,Di\n0,,x,x,\n1,x,,x,\n2,x,x,,x\n3,,,x,\n"),
    (Format::Matrix, FROM_1, "1,0,1,1,0\n2,1,0,1,0\n3,1,1,0,1\n4,0,0,1,0\n"),
    (Format::Matrix, FROM_0, "4\n1 .2 .3 0\n.2 1 .4 0\n.3 .4 1 .5\n0 0 .5 1\n"),
    // Formats with a signature.
    (
        Format::Dimacs,
        FROM_1,
        "p band 4 4\nd 2 L2\nv 1 0.5 0.5\ne 1 2 7\ne 1 3 7\ne 2 3 7\ne 3 4 7\nf 1 2\n",
    ),
    (
        Format::MatrixMarket,
        FROM_1,
        "%%MatrixMarket matrix coordinate real symmetric\n% 4 4 4\n2 1 1D0\n3 1 2.5d-1\n3 2 1\n4 3 1\n",
    ),
    (Format::Pajek, FROM_1, "A title\n*Vertices 4\n*Edges\n2: 1 2\n*Edgeslist\n3 -1 2 4\n"),
    (
        Format::Gml,
        FROM_1,
        "Creator \"me\" graph [ edge [ source 1 target 2 ] edge [ source 1 target 3 ] edge [ source 2 target 3 ] edge [ source 3 target 4 ] ]\n",
    ),
    (
        Format::Dot,
        NAMED,
        "// made by hand\nstrict graph \"my graph\"\n{ rankdir=LR; node [shape=box]\nAda:n -- {Bo \"Zo\" + \"ë\"} [label=<<b>x</b>>] /* -- */\nBo -- Zoë -- Di }\n",
    ),
    (
        Format::Dot,
        NAMED,
        "digraph { edge [dir=none]\n0 [name=Ada] 1 [name=Bo] 2 [name=\"Zoë\"] 3 [name=Di]\n0 -> 1, 2; 1 -> 2 -> 3 }\n",
    ),
    (
        Format::Gexf,
        NAMED,
        "<gexf><graph><nodes><node id=\"1\" label=\"Ada\"/><node id=\"2\" label=\"Bo\"/><node id=\"3\" label=\"Zoë\"/><node id=\"4\" label=\"Di\"/></nodes>\n<edges><edge source=\"1\" target=\"2\"/><edge source=\"1\" target=\"3\"/><edge source=\"2\" target=\"3\"/><edge source=\"4\" target=\"3\"/></edges></graph></gexf>\n",
    ),
    (Format::Json, FROM_1, "[[1, 2], [1, 3],\n [2, 3], [3, 4]]\n"),
    (
        Format::Json,
        NAMED,
        "{\"nodes\": [{\"name\": \"Ada\"}, {\"name\": \"Bo\"}, {\"name\": \"Zoë\"}, {\"name\": \"Di\"}],\n\"links\": [{\"source\": 0, \"target\": 1}, {\"source\": 0, \"target\": 2}, {\"source\": 1, \"target\": 2}, {\"source\": 2, \"target\": 3}]}\n",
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
        ("4 4\n2 4\n1 3\n2 4\n1 3\n", "`--format metis`", Reader::new().format(Format::Metis), 4),
        ("who,knows\na,b\nb,c\nc,a\n", "`--header yes`", Reader::new().header(true), 3),
        ("3 3\n1 2\n2 3\n3 1\n", "`--header yes`", Reader::new().header(true), 3),
    ];
    for (text, option, settled, edges) in cases {
        assert!(read(text).unwrap().warnings.concat().contains(option), "{text}");
        let file = settled.read(text.as_bytes()).unwrap();
        assert_eq!((file.graph.edge_count(), file.warnings), (edges, vec![]), "{text}");
    }
}

#[test]
fn a_header_is_found_below_headings_and_behind_marks() {
    for text in [
        ",,Looks,\nVertex 1,Vertex 2,Colour,Width\nada,bo,,\nbo,cy,,\n",
        "[ bonds ]\n; ai aj funct\n1 2 1\n2 3 1\n",
        "Name|Neighbour\nAsh, AL|Elm, AL\nElm, AL|Oak, GA\n",
        "OID_,src_FID,nbr_FID\n1,1,2\n2,2,3\n",
    ] {
        let file = read(text).unwrap();
        assert_eq!((file.graph.vertex_count(), file.graph.edge_count()), (3, 2), "{text}");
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
    assert_eq!(named_edges(&read("My network\n*Vertices 3\n*Edges\n1 2\n").unwrap()), "1-2");
    let gml = "My network\ngraph [\nnode [ id 1 ]\nnode [ id 2 ]\nedge [ source 1 target 2 ]\n]\n";
    assert_eq!(named_edges(&read(gml).unwrap()), "1-2");
}
