use maxclique::Graph;
use maxclique_formats::{Format, Reader, write};
use maxclique_testkit::{TestGraph, graphs, seeded};
use proptest::prelude::*;
use proptest::sample::select;

use crate::{Trickle, named_edges, read};

fn writable() -> impl Strategy<Value = Format> {
    select(Format::ALL.iter().copied().filter(|format| format.is_writable()).collect::<Vec<_>>())
}

fn assert_reads_back(graph: &TestGraph, format: Format, reader: Reader, step: usize) {
    let mut bytes = Vec::new();
    write(&Graph::from_edges(graph.vertex_count(), graph.edges()).unwrap(), format, &mut bytes)
        .unwrap();
    let file = reader.read(Trickle(&bytes, step)).unwrap();
    assert_eq!((file.format, &file.warnings[..]), (format, &[][..]));
    if matches!(format, Format::EdgeList | Format::Csv | Format::Groups) {
        let number = |vertex| file.labels.label(vertex).to_string().parse::<usize>().unwrap();
        let mut edges: Vec<_> = file
            .graph
            .edges()
            .map(|(u, v)| (number(u).min(number(v)), number(u).max(number(v))))
            .collect();
        edges.sort_unstable();
        assert!(edges.into_iter().eq(graph.edges()));
        assert!(format != Format::Groups || file.graph.vertex_count() == graph.vertex_count());
    } else {
        assert!(
            file.graph.vertex_count() == graph.vertex_count()
                && file.graph.edges().eq(graph.edges())
        );
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn what_is_written_reads_back(graph in graphs(0..=70), format in writable(), step in 1..5000usize) {
        assert_reads_back(&graph, format, Reader::new().format(format), step);
    }

    #[test]
    fn what_is_written_is_recognised(len in 30..400usize, density in 0.1..0.9, seed: u64, format in writable()) {
        prop_assume!(format != Format::Groups, "nothing tells groups from other rows");
        assert_reads_back(&TestGraph::random(len, density, seed), format, Reader::new(), usize::MAX);
    }

    #[test]
    fn labels_survive_an_edge_list(
        labels in prop::collection::hash_set("[a-zé#%,;|{\"]([a-z ,;#\"]{0,4}[a-z])?", 3..6),
        format in select([Format::Csv, Format::EdgeList].as_slice()),
    ) {
        let quoted: Vec<String> = labels.iter().map(|label| format!("\"{}\"", label.replace('"', "\"\""))).collect();
        let rows: String = quoted.windows(2).map(|pair| pair.join(",") + "\n").collect();
        let (file, mut bytes) = (read(format!("source,target\n{rows}"))?, Vec::new());
        prop_assert!(labels.iter().all(|label| file.labels.vertex(label).is_some()));
        prop_assert!(file.write(format, &mut bytes)?.is_empty());
        prop_assert_eq!(named_edges(&Reader::new().header(format == Format::Csv).read(&bytes[..])?), named_edges(&file));
    }
}

#[test]
fn a_written_label_is_neither_a_formula_nor_a_control_code() {
    let (file, mut bytes) = (read("from,to\n=1+1,@x\n-5,\u{1b}[2J\n").unwrap(), Vec::new());
    assert!(file.write(Format::Csv, &mut bytes).unwrap()[0].contains("escaped"));
    assert_eq!(
        String::from_utf8(bytes).unwrap(),
        "source,target\n\"'=1+1\",\"'@x\"\n-5,\"\\u{1b}[2J\"\n"
    );
}
