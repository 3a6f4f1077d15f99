//! The labels and the weights that nodes carry as attributes.

use maxclique::Value;
use maxclique_formats::Reader;

use crate::{named_edges, read};

/// Each has the nodes 0 and 1, named `a & b` and `c`, of weights 2 and 1.5.
const SAMPLES: [&str; 5] = [
    r#"<graphml><key id="n" for="node" attr.name="name"/><key id="i" for="node" attr.name="weight"/>
    <key id="f" for="node" attr.name="weight"/><graph><node id="0"><data key="n">a &amp; b</data><data key="i"><![CDATA[2]]></data></node>
    <node id="1"><data key="n">c</data><data key="f">1.5</data></node><edge source="0" target="1"/></graph></graphml>"#,
    r#"graph [ node [ id 0 name "a &amp; b" weight 2 ] node [ id 1 name "c" weight 1.5 ] edge [ source 0 target 1 ] ]"#,
    r#"<gexf><graph><attributes class="node"><attribute id="0" title="name"/><attribute id="1" title="weight"><default>2</default></attribute></attributes>
    <nodes><node id="0"><attvalues><attvalue for="0" value="a &amp; b"/></attvalues></node>
    <node id="1"><attvalues><attvalue for="0" value="c"/><attvalue for="1" value="1.5"/></attvalues></node></nodes>
    <edges><edge source="0" target="1"/></edges></graph></gexf>"#,
    r#"graph { node [weight=2]; 0 [name="a & b"]; 1 [name=c, weight=1.5]; 0 -- 1 [weight=9] }"#,
    r#"{"nodes": [{"id": 0, "name": "a & b", "weight": 2}, {"id": 1, "name": "c", "weight": 1.5}], "edges": [{"source": 0, "target": 1}]}"#,
];

#[test]
fn an_attribute_gives_the_labels_on_request() {
    for text in SAMPLES {
        let file = Reader::new().label_attribute("name").read(text.as_bytes()).unwrap();
        assert_eq!(
            (named_edges(&file).as_str(), &file.warnings[..]),
            ("a & b-c", &[][..]),
            "{text}"
        );
        assert_eq!(file.graph.weights(), Some(&[Value::Real(2.0), Value::Real(1.5)][..]), "{text}");
        let missing = Reader::new().label_attribute("title").read(text.as_bytes()).unwrap_err();
        assert!(missing.to_string().contains("no vertex has the attribute \"title\""), "{text}");
    }
    assert_eq!(named_edges(&read(SAMPLES[0]).unwrap()), "0-1");
}

#[test]
fn an_edge_to_a_node_that_is_not_declared_gets_a_warning() {
    for text in [SAMPLES[0], SAMPLES[1], SAMPLES[2], SAMPLES[4]] {
        let text = text
            .replace("target=\"1", "target=\"7")
            .replace("target 1", "target 7")
            .replace("\"target\": 1", "\"target\": 7");
        assert!(
            read(&text).unwrap().warnings.concat().contains("\"7\", which is not declared"),
            "{text}"
        );
    }
}

#[test]
fn xml_is_read_in_the_encoding_that_it_declares() {
    let text = b"<?xml version='1.0' encoding='KOI8-R'?><graphml><graph><edge source='\xc1' target='b'/></graph></graphml>";
    assert_eq!(named_edges(&read(text).unwrap()), "b-\u{430}");
}
