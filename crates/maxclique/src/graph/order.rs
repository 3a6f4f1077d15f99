use crate::Vertex;

/// The vertices by their keys, and otherwise as they come. Each key is worked out only once.
pub fn in_order<Key: Ord + Copy>(keyed: impl Iterator<Item = (Key, Vertex)>) -> Vec<Vertex> {
    let mut keyed: Vec<_> = keyed.collect();
    keyed.sort_by_key(|&(key, _)| key);
    keyed.into_iter().map(|(_, vertex)| vertex).collect()
}
