//! What a file may ask of the machine. The limits are above any real graph.

use maxclique::Graph;
use sysinfo::{MemoryRefreshKind, RefreshKind, System};

use crate::ReadError;
use crate::error::shown;
use crate::fields;

pub const MAX_EDGES: u64 = 1 << 36;

/// Also the limit of one XML tag or GML string. It stops a file without line ends from filling the
/// memory.
pub const MAX_LINE_BYTES: usize = 1 << 26;

pub const MAX_NESTING: usize = 100;

pub const MAX_COMPRESSION_LAYERS: usize = 3;

pub const MAX_DECOMPRESSED_BYTES: u64 = 1 << 42;

/// Few real graphs pack better than a sparse matrix as text, which shrinks some 600 times.
pub const MAX_COMPRESSION_RATIO: u64 = 2000;

/// So much is unpacked whatever the ratio, since it takes only a moment.
pub const FREE_DECOMPRESSED_BYTES: u64 = 1 << 25;

/// A listed edge takes 8 bytes, and 8 more while the graph is built.
pub const BYTES_PER_EDGE: usize = 16;

/// The vertex count in a header.
pub fn vertex_count(field: &[u8]) -> Result<usize, ReadError> {
    let count = fields::count(field, "vertex")?;
    usize::try_from(count)
        .ok()
        .filter(|&count| count <= Graph::MAX_VERTICES)
        .ok_or_else(|| too_many_vertices(&shown(field)))
}

pub fn too_many_vertices(count: &str) -> ReadError {
    ReadError::new(format!("{count} is more vertices than the limit of {}", Graph::MAX_VERTICES))
}

pub fn check_edges(count: u64) -> Result<(), ReadError> {
    if count > MAX_EDGES {
        return Err(ReadError::new(format!("there are more edges than the limit of {MAX_EDGES}")));
    }
    Ok(())
}

/// Fails if the process cannot have `bytes` more.
pub fn check_memory(bytes: usize) -> Result<(), ReadError> {
    const NOT_WORTH_TRYING: usize = 1 << 22;
    const NOT_WORTH_ASKING: usize = 1 << 27;
    // A limit on the address space refuses an allocation. A lack of memory does not, and the
    // process is killed on using it.
    let is_refused =
        || std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_err();
    if bytes >= NOT_WORTH_TRYING && is_refused()
        || bytes >= NOT_WORTH_ASKING && free_memory().is_some_and(|free| bytes as u64 > free)
    {
        return Err(out_of_memory(bytes));
    }
    Ok(())
}

/// `None` if the system does not say.
fn free_memory() -> Option<u64> {
    let wanted = RefreshKind::nothing().with_memory(MemoryRefreshKind::everything());
    let system = System::new_with_specifics(wanted);
    // macOS compresses other programs' pages and adds swap on demand, so what it calls available
    // can be nothing on a machine that has room.
    let available =
        if cfg!(target_os = "macos") { system.total_memory() } else { system.available_memory() };
    let in_container =
        system.cgroup_limits().map(|group| group.total_memory.saturating_sub(group.rss));
    (system.total_memory() > 0)
        .then(|| available.min(in_container.unwrap_or(u64::MAX)) + system.free_swap())
}

/// Checks a growing list each time that it has doubled.
pub fn check_memory_of<Item>(list: &[Item]) -> Result<(), ReadError> {
    if list.len().is_power_of_two() { check_memory(2 * size_of_val(list)) } else { Ok(()) }
}

/// Whether a value for each of `declared` vertices is in proportion to a file that has `mentions` of them.
pub fn is_in_proportion(declared: usize, mentions: usize) -> bool {
    const FEW_VERTICES: usize = 1 << 20;
    declared <= FEW_VERTICES.max(mentions.saturating_mul(16))
}

pub fn out_of_memory(bytes: usize) -> ReadError {
    let megabytes = bytes.div_ceil(1_000_000);
    ReadError::new(format!(
        "the graph does not fit in memory: it needs at least {megabytes} MB more"
    ))
}

/// To be called with each count in turn of the entries of groups.
pub fn check_entries(count: usize) -> Result<(), ReadError> {
    const BYTES_PER_ENTRY: usize = 48;
    if count.is_power_of_two() { check_memory(BYTES_PER_ENTRY * count) } else { Ok(()) }
}
