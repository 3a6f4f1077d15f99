use std::io::{Cursor, Read, Write};

use zip::write::{SimpleFileOptions, ZipWriter};

use crate::{named_edges, read};

fn zip(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        writer.start_file(*name, SimpleFileOptions::default()).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn pack(kind: &str, bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    match kind {
        "gzip" => {
            drop(flate2::read::GzEncoder::new(bytes, Default::default()).read_to_end(&mut packed))
        }
        "bzip2" => {
            drop(bzip2::read::BzEncoder::new(bytes, Default::default()).read_to_end(&mut packed))
        }
        "zstd" => ruzstd::encoding::compress(
            bytes,
            &mut packed,
            ruzstd::encoding::CompressionLevel::Fastest,
        ),
        "xz" => {
            let mut writer =
                lzma_rust2::XzWriter::new(&mut packed, lzma_rust2::XzOptions::with_preset(0))
                    .unwrap();
            writer.write_all(bytes).unwrap();
            writer.finish().unwrap();
        }
        _ => {
            return zip(&[
                ("README.txt", b"hello"),
                ("data/graph.txt", bytes),
                ("__MACOSX/._graph", b""),
            ]);
        }
    }
    packed
}

const STREAMS: [&str; 4] = ["gzip", "bzip2", "xz", "zstd"];

#[test]
fn streams_that_follow_each_other_are_all_read() {
    for kind in STREAMS {
        let file = read([pack(kind, b"a b\n"), pack(kind, b"b c\n")].concat()).unwrap();
        assert_eq!((named_edges(&file).as_str(), &file.compression[..]), ("a-b b-c", &[kind][..]));
    }
}

#[test]
fn a_stream_that_is_cut_short_is_refused() {
    for kind in STREAMS {
        let packed = pack(kind, "1 2\n2 3\n".repeat(50).as_bytes());
        for length in 10..packed.len() {
            let message = read(&packed[..length]).unwrap_err().to_string();
            assert!(message.starts_with(&format!("the {kind} stream")), "{message} at {length}");
        }
    }
}

#[test]
fn layers_are_unpacked_up_to_a_limit() {
    let packed = pack("zip", &pack("gzip", &pack("xz", b"a b\n")));
    assert_eq!(read(&packed).unwrap().compression, ["zip", "gzip", "xz"]);
    assert!(read(pack("gzip", &packed)).unwrap_err().to_string().contains("limit of 3"));
}

#[test]
fn a_zip_of_several_graphs_is_refused() {
    let message = read(zip(&[("a.txt", b"1 2\n"), ("b.txt", b"1 2\n")])).unwrap_err().to_string();
    assert!(message.contains("holds 2 files, such as \"a.txt\" and \"b.txt\""), "{message}");
}
