//! Finds a largest binary code that corrects errors: `cargo run --example codes -- LENGTH DISTANCE`.
//!
//! Join two words if they differ in at least DISTANCE places. A code is then a clique.

use std::error::Error;
use std::time::Duration;

use maxclique::{Graph, Options};

fn main() -> Result<(), Box<dyn Error>> {
    let argument =
        |position, default| std::env::args().nth(position).map_or(Ok(default), |text| text.parse());
    let (length, distance): (usize, usize) = (argument(1, 7)?, argument(2, 3)?);
    if length > 14 {
        return Err("the length can be at most 14".into());
    }

    let words = 1_usize << length;
    let pairs = (0..words).flat_map(|u| (0..u).map(move |v| (u, v)));
    let far_apart = pairs.filter(|(u, v)| (u ^ v).count_ones() as usize >= distance);
    let graph = Graph::from_edges(words, far_apart)?;
    let code = maxclique::solve(&graph, &Options::new().time_limit(Duration::from_secs(10)))?;

    println!("{} words, and no code has more than {}", code.vertices.len(), code.bound);
    code.vertices.iter().for_each(|word| println!("{word:0length$b}"));
    Ok(())
}
