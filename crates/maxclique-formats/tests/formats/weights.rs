use maxclique_formats::{Format, GraphFile, Reader};

use crate::read;

fn weights(file: &GraphFile) -> String {
    let weights = file.graph.weights().unwrap_or_default().iter().map(ToString::to_string);
    weights.collect::<Vec<_>>().join(" ")
}

const GRAPHML: &str = r#"<graphml><key id="e" for="edge" attr.name="weight"/>
<key id="w" for="node" attr.name="weight"><default>-2</default></key><key id="p" attr.name="price"/>
<graph><node id="a"><data key="w"> 5 </data><data key="p">0.5</data></node><node id="b"><data key="p">3</data></node>
<edge source="a" target="b"><data key="e">9</data></edge></graph></graphml>"#;

const GML: &str = "graph [ node [ weight 5 id 1 price 0.5 ] node [ id 2 weight -2 price 3 ] edge [ source 1 target 2 weight 9 ] ]";

#[test]
fn each_format_gives_its_vertex_weights_unless_they_are_turned_off() {
    for text in ["p edge 2 1\nn 1 5\nv 2 -2\ne 1 2\n", "2 1 11\n5 2 9\n-2 1 9\n", GRAPHML, GML] {
        let file = read(text).unwrap();
        assert_eq!(weights(&file), "5 -2", "{text}");
        assert!(file.warnings.iter().all(|warning| !warning.contains("weigh")), "{text}");
        assert_eq!(weights(&Reader::new().unweighted().read(text.as_bytes()).unwrap()), "");
    }
}

#[test]
fn an_attribute_can_be_named_and_must_then_be_there() {
    for text in [GRAPHML, GML] {
        let with = |name| Reader::new().weight_attribute(name).read(text.as_bytes());
        assert_eq!(weights(&with("price").unwrap()), "0.5 3.0");
        assert!(
            with("cost").unwrap_err().to_string().contains("no vertex has the attribute \"cost\"")
        );
    }
}

#[test]
fn a_table_gives_weights_by_label() {
    let with = |table: &str| read("a b\nb c\n").unwrap().with_weights_from(table.as_bytes());
    assert_eq!(weights(&with("name;weight\r\nc;1,5\r\na;2\r\nb;3\r\n").unwrap()), "2.0 3.0 1.5");
    assert!(with("a 2\n").unwrap().warnings[0].contains("2 vertices have no weight"));
    for table in [
        "Prices\n,name,Weight\n0,a,2\n1,b,3\n2,c,4\n",
        "weight\tid\n2\ta\n3\tb\n4\tc\n",
        ",0\na,2\nb,3\nc,4\n",
    ] {
        assert_eq!(weights(&with(table).unwrap()), "2 3 4", "{table}");
    }
    for (table, cause) in [
        ("a;1,200\n", "could mark thousands"),
        ("a 1 2\n", "more than two columns"),
        ("y 1\nz 2\n", "line 1: the graph has no vertex \"y\""),
        ("a inf\n", "line 1: the weight is not a finite number"),
        ("a 1\na 2\n", "two weights"),
        ("a 99999999999999999999\n", "does not fit 63 bits"),
    ] {
        assert!(with(table).unwrap_err().to_string().contains(cause), "{table}");
    }
}

#[test]
fn a_label_with_a_weight_and_no_edge_is_a_vertex_unless_the_file_declares_them() {
    let file = read("1 2\n").unwrap().with_weights_from(&b"2 4\n9 5\n1 3\n"[..]).unwrap();
    assert_eq!((weights(&file).as_str(), file.labels.vertex("9")), ("3 4 5", Some(2)));
    assert!(file.warnings[0].contains("\"9\" has a weight and no edge"));
    let declared = read("p edge 2 1\ne 1 2\n").unwrap().with_weights_from(&b"2 4\n9 5\n"[..]);
    assert!(declared.unwrap_err().to_string().contains("line 2: the graph has no vertex \"9\""));
}

#[test]
fn the_labels_of_a_table_are_found_however_they_are_written() {
    for graph in ["0 1\n", "0.0 1.0\n", "0.000000000000000000e+00 1.000000000000000000e+00\n"] {
        for table in [
            "1e0 4\n0.00 3\n",
            ",size,weight\n0,70,3\n1,80,4\n",
            ",node,weight\n0,1,4\n1,0,3\n",
            "size weight\n1 70 4\n0 80 3\n",
        ] {
            let file = read(graph).unwrap().with_weights_from(table.as_bytes()).unwrap();
            assert_eq!(
                (weights(&file).as_str(), &file.warnings[..]),
                ("3 4", &[][..]),
                "{graph} {table}"
            );
        }
    }
}

#[test]
fn written_weights_read_back_or_get_a_warning() {
    let file = read("p edge 3 1\nn 1 0.1\nn 2 -4\nn 3 1e300\ne 1 2\n").unwrap();
    for &format in Format::ALL.iter().filter(|format| format.is_writable()) {
        let mut bytes = Vec::new();
        let is_lost = file
            .write(format, &mut bytes)
            .unwrap()
            .iter()
            .any(|warning| warning.contains("weights"));
        let expected = if is_lost { String::new() } else { weights(&file) };
        assert_eq!(
            weights(&Reader::new().format(format).read(&bytes[..]).unwrap()),
            expected,
            "{format}"
        );
        assert_eq!(
            is_lost,
            !matches!(format, Format::Dimacs | Format::DimacsBinary | Format::SetPacking)
        );
    }
}
