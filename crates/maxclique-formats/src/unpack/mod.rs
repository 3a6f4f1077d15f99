//! Unpacks compressed files, which it tells by their first bytes.

mod archive;
mod read_ahead;
mod zstd;

use std::cell::Cell;
use std::io::{self, BufReader, Cursor, ErrorKind, Read, Seek};
use std::path::Path;

use zip::ZipArchive;

use crate::ReadError;
use crate::limits::{self, MAX_COMPRESSION_LAYERS, MAX_COMPRESSION_RATIO, MAX_DECOMPRESSED_BYTES};
pub use read_ahead::read_ahead;
use zstd::Zstd;

/// What to do with the unpacked bytes, given how they start and any name that they had in an archive.
pub type Parse<'p> = dyn FnMut(&[u8], &mut dyn Read, Option<&Path>) -> Result<(), ReadError> + 'p;

pub const ZIP_MAGIC: &[u8] = b"PK\x03\x04";

const TAR_MAGIC: std::ops::Range<usize> = 257..262;

/// Counts the bytes that pass.
pub struct Counted<R, F>(pub R, pub F);

impl<R: Read, F: FnMut(u64) -> io::Result<()>> Read for Counted<R, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        (self.1)(count as u64)?;
        Ok(count)
    }
}

impl<R: Seek, F> Seek for Counted<R, F> {
    fn seek(&mut self, position: io::SeekFrom) -> io::Result<u64> {
        self.0.seek(position)
    }
}

pub struct Unpacker<'a, 'p> {
    /// The bytes read from the outermost file.
    pub packed_bytes: &'a Cell<u64>,
    pub parse: &'a mut Parse<'p>,
    /// The kinds of compression that it has come across, outermost first.
    pub layers: Vec<&'static str>,
}

impl Unpacker<'_, '_> {
    /// `depth` counts the layers around `input`.
    pub fn unpack(
        &mut self,
        input: &mut dyn Read,
        name: Option<&Path>,
        depth: usize,
    ) -> Result<(), ReadError> {
        let start = read_start(input)?;
        let mut input = Read::chain(&start[..], input);
        let (kind, mut unpacked): (_, Box<dyn Read>) = match start[..] {
            [0x1F, 0x8B, ..] => ("gzip", Box::new(flate2::read::MultiGzDecoder::new(input))),
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31 | 0x17, ..] => {
                ("bzip2", Box::new(bzip2::read::MultiBzDecoder::new(input)))
            }
            [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => {
                ("xz", Box::new(lzma_rust2::XzReader::new(BufReader::new(input), true)))
            }
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => {
                ("zstd", Box::new(Zstd::new(input)))
            }
            _ if start.starts_with(ZIP_MAGIC) => {
                // A zip's directory is at its end.
                let mut bytes = Vec::new();
                while input.by_ref().take(1 << 27).read_to_end(&mut bytes)? > 0 {
                    limits::check_memory(bytes.len())?;
                }
                return self.unzip(Cursor::new(bytes), depth);
            }
            _ if start.get(TAR_MAGIC) == Some(b"ustar") && start.contains(&0) => {
                return self.untar(&mut input, depth);
            }
            _ => return (self.parse)(&start, &mut input, name),
        };
        self.unpack_layer(kind, &mut unpacked, name, depth)
    }

    pub fn unzip(&mut self, input: impl Read + Seek, depth: usize) -> Result<(), ReadError> {
        let unreadable = |error| ReadError::new(format!("the zip archive cannot be read: {error}"));
        let mut archive = ZipArchive::new(input).map_err(unreadable)?;
        let names: Result<Vec<_>, _> =
            archive.file_names().map(|name| name.map(String::from)).collect();
        let name = archive::only_graph(names.map_err(unreadable)?)?;
        let mut entry = archive.by_name(&name).map_err(unreadable)?;
        self.unpack_layer("zip", &mut entry, Some(Path::new(&name)), depth)
    }

    /// A tar has no directory, so its first file is read before any others are known.
    fn untar(&mut self, input: &mut dyn Read, depth: usize) -> Result<(), ReadError> {
        let (mut archive, mut names, mut first) = (tar::Archive::new(input), Vec::new(), None);
        for entry in archive.entries().map_err(archive::damaged_tar)? {
            let mut entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    return first
                        .and_then(Result::err)
                        .map_or(Err(archive::damaged_tar(error)), Err);
                }
            };
            let name = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
            if !entry.header().entry_type().is_file() || archive::is_extra(&name) {
                continue;
            }
            if first.is_none() {
                first = Some(self.unpack_layer("tar", &mut entry, Some(Path::new(&name)), depth));
            }
            names.push(name);
            limits::check_memory_of(&names)?;
        }
        archive::only_one("tar", names)?;
        first.unwrap_or_else(|| Err(ReadError::new("the tar archive holds no graph")))
    }

    fn unpack_layer(
        &mut self,
        kind: &'static str,
        input: &mut dyn Read,
        name: Option<&Path>,
        depth: usize,
    ) -> Result<(), ReadError> {
        if depth == MAX_COMPRESSION_LAYERS {
            let cause =
                format!("it is compressed more times than the limit of {MAX_COMPRESSION_LAYERS}");
            return Err(ReadError::new(cause));
        }
        let mut layer = Layer { kind, input, packed_bytes: self.packed_bytes, bytes: 0 };
        self.layers.push(kind);
        self.unpack(&mut layer, name, depth + 1)?;
        // A checksum comes last, so it is only seen by reading on.
        io::copy(&mut layer, &mut io::sink())?;
        Ok(())
    }
}

/// Enough to tell how the input is packed. A line of plain text is, so a pipe is not kept waiting for more.
fn read_start(input: &mut dyn Read) -> io::Result<Vec<u8>> {
    let (mut start, mut len) = (vec![0; TAR_MAGIC.end], 0);
    let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    while len < start.len() && !(start[..len].ends_with(b"\n") && start[..len].iter().all(is_text))
    {
        match input.read(&mut start[len..]) {
            Ok(0) => break,
            Ok(count) => len += count,
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    start.truncate(len);
    Ok(start)
}

/// Puts a decoder's errors into words, and holds it to the limits.
struct Layer<'a> {
    kind: &'static str,
    input: &'a mut dyn Read,
    packed_bytes: &'a Cell<u64>,
    bytes: u64,
}

impl Read for Layer<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let kind = self.kind;
        let count = self.input.read(buffer).map_err(|error| {
            let is_passing =
                error.kind() == ErrorKind::Interrupted || error.raw_os_error().is_some();
            if is_passing || error.get_ref().is_some_and(|inner| inner.is::<ReadError>()) {
                error
            } else if error.kind() == ErrorKind::UnexpectedEof {
                io::Error::other(ReadError::new(format!("the {kind} stream ends early")))
            } else {
                io::Error::other(ReadError::new(format!("the {kind} stream is damaged: {error}")))
            }
        })?;
        self.bytes += count as u64;
        let most = self.packed_bytes.get().saturating_mul(MAX_COMPRESSION_RATIO);
        if self.bytes > most.clamp(limits::FREE_DECOMPRESSED_BYTES, MAX_DECOMPRESSED_BYTES) {
            let terabytes = MAX_DECOMPRESSED_BYTES >> 40;
            return Err(io::Error::other(ReadError::new(format!(
                "it unpacks past the limit of {MAX_COMPRESSION_RATIO} times its size, or {terabytes} TiB; if it is a graph, unpack it first"
            ))));
        }
        Ok(count)
    }
}
