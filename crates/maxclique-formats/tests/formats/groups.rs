//! The formats whose conflicts are groups.

use maxclique::{Problem, Value};
use maxclique_formats::{Format, GraphFile, Reader};

use crate::{named_edges, read};

const PACKING: &str = "2 5\n7 1 3 2 4\n3\n1 2 3\n2\n3 4\n";
const AUCTION: &str = "% made up\n\ngoods 2\nbids 5\ndummy 1\n\n1\t7\t0\t#\n2\t1\t0\t#\n3\t3\t0\t2\t#\n4\t2\t2\t#\n5\t4\t1\t#\n";

fn read_as(format: Format, text: &str) -> GraphFile {
    Reader::new().format(format).read(text.as_bytes()).unwrap()
}

#[test]
fn each_format_gives_the_same_graph() {
    for file in [
        read(PACKING).unwrap(),
        read(AUCTION).unwrap(),
        read_as(Format::SetPacking, "2 5 7 1 3\n2 4 3 1 2 3 2 3 4"),
        read_as(Format::Groups, "1 2 3\n3 4\n5\n"),
        read_as(Format::Groups, "first,second,third\n1,2,3\n3,4,\n5,,\n"),
        read_as(Format::Sets, "1 car\n2 car\n3 car van\n4 van\n5\n"),
        read_as(Format::Sets, "1: car\n2: car\n3: car, van\n4: van\n5:\n"),
        read_as(Format::Sets, "bid,lot\n1,car\n3,van\n2,car\n3,car\n4,van\n5,bus\n"),
    ] {
        let found = (named_edges(&file), file.graph.vertex_count(), &file.warnings[..]);
        assert_eq!(found, ("1-2 1-3 2-3 3-4".to_owned(), 5, &[][..]), "{}", file.format);
        let is_packing = matches!(file.format, Format::SetPacking | Format::Cats);
        assert_eq!(file.format.problem(), is_packing.then_some(Problem::IndependentSet));
        assert_eq!(
            file.graph.weights(),
            is_packing.then_some(&[7, 1, 3, 2, 4].map(Value::from)[..])
        );
    }
}

#[test]
fn a_packing_is_told_from_its_weights_where_those_fill_the_head() {
    for separator in [" ", "\n"] {
        let weights = vec![["100"; 20].join(" "); 2000].join(separator);
        let file = read(format!("1 40000\n{weights}\n3\n1 2 40000\n")).unwrap();
        assert_eq!((file.format, file.graph.edge_count()), (Format::SetPacking, 3));
    }
}

#[test]
fn long_lists_of_neighbours_are_no_packing() {
    let row = |u: usize| {
        (0..=10 + u % 7).map(|step| format!("{} ", u + step * step)).collect::<String>() + "\n"
    };
    let file = read(format!("1 19000\n{}", (2..1500).map(row).collect::<String>())).unwrap();
    assert_eq!(file.format, Format::AdjacencyList);
}

#[test]
fn a_first_row_that_may_be_a_header_is_doubted() {
    let text = "bid,lot\nada,car\nbo,car\n";
    assert!(read_as(Format::Sets, text).warnings[0].contains("`--header yes`"));
    let file = Reader::new().format(Format::Sets).header(true).read(text.as_bytes()).unwrap();
    assert_eq!((file.graph.vertex_count(), file.warnings), (2, vec![]));
}

#[test]
fn a_bad_file_gets_an_error_with_its_line() {
    for (format, text, line, cause) in [
        (Format::SetPacking, PACKING.replace("3 4\n", "3 6\n"), 6, "vertex 6"),
        (Format::SetPacking, PACKING.replace("1 2 3\n", "0 2 3\n"), 4, "counts from 1"),
        (Format::SetPacking, PACKING.replace("7 1", "7 x"), 2, "not a finite number"),
        (Format::SetPacking, PACKING.replace("3 4\n", "3\n"), 6, "the end of row 2 of 2"),
        (Format::SetPacking, format!("{PACKING}9\n"), 7, "after all 2 rows"),
        (Format::SetPacking, "1 2000000000\n5\n".to_owned(), 2, "the weight of column 2"),
        (Format::Cats, AUCTION.replace("1\t#", "3\t#"), 11, "not one of the 3 goods"),
        (Format::Cats, AUCTION.replace("1\t#", "1"), 11, "a last `#`"),
        (Format::Cats, AUCTION.replace("5\t4", "4\t4"), 11, "two bids"),
        (Format::Sets, "a,car\n,van\n".to_owned(), 2, "start with a vertex"),
    ] {
        let error = Reader::new().format(format).read(text.as_bytes()).unwrap_err();
        assert!(error.line() == Some(line) && error.to_string().contains(cause), "{error}");
    }
    let cut_short = read(AUCTION.replace("bids 5", "bids 9")).unwrap();
    assert!(cut_short.warnings[0].contains("it may be cut short"));
}
