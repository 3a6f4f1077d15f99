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

fn tar(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (name, bytes) in entries {
        let mut header = tar::Header::new_ustar();
        header.set_size(bytes.len() as u64);
        builder.append_data(&mut header, name, *bytes).unwrap();
    }
    builder.into_inner().unwrap()
}

#[test]
fn a_tar_is_read_if_it_holds_one_graph() {
    let one =
        tar(&[("net/README", b"hello"), ("net/out.net", b"a b\n"), ("net/meta.net", b"name: net")]);
    let file = read(pack("bzip2", &one)).unwrap();
    assert_eq!(
        (named_edges(&file).as_str(), &file.compression[..]),
        ("a-b", &["bzip2", "tar"][..])
    );
    assert!(
        read(tar(&[("a", b"oops"), ("b", b"1 2\n")]))
            .unwrap_err()
            .to_string()
            .contains("holds 2 files")
    );
    let long = tar(&[("a", "1 2\n".repeat(500).as_bytes())]);
    assert!(read(&long[..1024]).unwrap_err().to_string().contains("cut short"));
}

#[test]
fn a_small_file_that_unpacks_without_end_is_refused_early() {
    for line in ["1 2\n", "\n", "# c\n"] {
        let packed = pack("bzip2", line.repeat((1 << 20) / line.len()).as_bytes()).repeat(200);
        let message = read([pack("bzip2", b"1 2\n"), packed].concat()).unwrap_err().to_string();
        assert!(message.contains("unpacks past the limit"), "{message}");
    }
}
