//! Greedy colouring of many sets at once.
//!
//! Each set has a lane, and each vector holds the same byte of every set: a plane. A class takes the
//! first vertex that fits from each plane in turn. Taking no more than one makes the colouring a
//! little worse, but then the vertex's neighbours in a later plane are one table look-up, for every
//! lane together. A class never takes a neighbour of its members, so it is an independent set.

use bytemuck::Zeroable;

use super::MAX_SIFTED_ROWS;
use crate::bitset::Lanes;

/// Planes are taken this many at a time, to load each earlier plane once for them all.
const TILE: usize = 2;

pub const MAX_PLANES: usize = MAX_SIFTED_ROWS / 8;

/// Classes are built this many at a time, since each one alone is a chain of dependent steps.
pub const CLASSES: usize = 4;

type Tile<T> = [T; TILE];

/// How many classes each vertex has to be in before it is coloured.
pub trait Demand<L: Lanes> {
    /// For each of the next classes, all bits in the lanes that go without it.
    fn idle_lanes<const COUNT: usize>(&self) -> [L::Bytes; COUNT];

    /// What the vertices of a plane still demand.
    type Counter: Copy;

    fn counter(&mut self, plane: usize) -> &mut Self::Counter;

    /// Learns that `members` of a plane have joined a class, and returns those that need no more.
    fn serve(lanes: L, counter: &mut Self::Counter, members: L::Bytes) -> L::Bytes;
}

/// One class for each vertex.
impl<L: Lanes> Demand<L> for () {
    type Counter = ();

    #[inline(always)]
    fn idle_lanes<const COUNT: usize>(&self) -> [L::Bytes; COUNT] {
        [L::Bytes::zeroed(); COUNT]
    }

    #[inline(always)]
    fn counter(&mut self, _: usize) -> &mut () {
        self
    }

    #[inline(always)]
    fn serve(_: L, _: &mut (), members: L::Bytes) -> L::Bytes {
        members
    }
}

pub struct LaneColouring<L: Lanes> {
    /// For each tile, and each tile up to it: the edges from each plane of that one to each of this.
    edges: Vec<Tile<Tile<L::Table>>>,
    tiles: usize,
    uncoloured: [L::Bytes; MAX_PLANES],
    /// For each plane, the key of its member in each of the current classes.
    members: [[L::Bytes; CLASSES]; MAX_PLANES],
    /// The adjacency matrix in squares of 8 x 8, by column and then row.
    squares: Vec<u64>,
}

impl<L: Lanes> LaneColouring<L> {
    pub fn new() -> Self {
        Self {
            edges: Vec::new(),
            tiles: 0,
            uncoloured: [Zeroable::zeroed(); MAX_PLANES],
            members: [Zeroable::zeroed(); MAX_PLANES],
            squares: Vec::new(),
        }
    }

    /// Takes on a graph of `len` vertices, whose rows are padded to a whole number of vectors.
    #[inline(always)]
    pub fn load<const WIDTH: usize>(&mut self, lanes: L, conflicts: &[[u64; WIDTH]], len: usize) {
        let side = 8 * WIDTH;
        self.squares.resize(side * side, 0);
        for (block, rows) in conflicts.chunks_exact(L::COUNT).enumerate() {
            self.spread(lanes, rows);
            for (column, plane) in self.squares.chunks_exact_mut(side).zip(&self.uncoloured) {
                let squares = &mut column[block * L::COUNT / 8..][..L::COUNT / 8];
                squares.copy_from_slice(bytemuck::cast_slice(std::slice::from_ref(plane)));
            }
        }
        self.tiles = len.div_ceil(8 * TILE);
        self.edges.resize(start_of(self.tiles), Zeroable::zeroed());
        let squares =
            |column: usize, tile: usize| &self.squares[column * side + TILE * tile..][..TILE];
        for to in 0..self.tiles {
            for (from, tables) in self.edges[start_of(to)..][..=to].iter_mut().enumerate() {
                for (source, tables) in tables.iter_mut().enumerate() {
                    for (target, table) in tables.iter_mut().enumerate() {
                        let rows = squares(TILE * to + target, from)[source];
                        *table = lanes.table(!rows, !squares(TILE * from + source, to)[target]);
                    }
                }
            }
        }
    }

    /// The work of one class, in all lanes.
    pub fn class_work(&self) -> u64 {
        (self.tiles * (self.tiles + 6) / 4) as u64
    }

    /// Writes to `left` what `needed` classes leave of each of `sets`, and returns a bit for each
    /// of those that is not empty. Both have an entry for each lane.
    #[inline(always)]
    pub fn left_over<const WIDTH: usize>(
        &mut self,
        lanes: L,
        sets: &[[u64; WIDTH]],
        mut needed: u32,
        left: &mut [[u64; WIDTH]],
    ) -> u64 {
        self.spread(lanes, sets);
        let mut first = 0;
        while needed > 0 {
            first = self.first_tile(lanes, first);
            if first == self.tiles {
                return 0;
            }
            if (needed as usize).is_multiple_of(CLASSES) {
                self.remove_classes::<CLASSES, _>(lanes, first, &mut ());
                needed -= CLASSES as u32;
            } else if needed.is_multiple_of(2) {
                self.remove_classes::<2, _>(lanes, first, &mut ());
                needed -= 2;
            } else {
                self.remove_classes::<1, _>(lanes, first, &mut ());
                needed -= 1;
            }
        }
        self.collect(lanes, left)
    }

    pub fn tiles(&self) -> usize {
        self.tiles
    }

    /// The planes that hold any vertex.
    #[inline(always)]
    pub fn uncoloured(&mut self) -> &mut [L::Bytes] {
        &mut self.uncoloured[..TILE * self.tiles]
    }

    /// The first tile from `from` on that is uncoloured in some lane, or else their number.
    #[inline(always)]
    pub fn first_tile(&self, lanes: L, mut from: usize) -> usize {
        while from < self.tiles
            && lanes.nonzero(union(lanes, &self.uncoloured[TILE * from..][..TILE])) == 0
        {
            from += 1;
        }
        from
    }

    /// Writes each lane's uncoloured set to `left`, and returns a bit for each that is not empty.
    #[inline(always)]
    pub fn collect<const WIDTH: usize>(&self, lanes: L, left: &mut [[u64; WIDTH]]) -> u64 {
        let left = &mut left[..L::COUNT];
        for (chunk, planes) in self.uncoloured.as_chunks().0[..WIDTH / 2].iter().enumerate() {
            for (index, vector) in lanes.transpose_bytes(*planes).iter_mut().enumerate() {
                for (group, words) in groups_of(vector).iter().enumerate() {
                    left[16 * group + index].as_chunks_mut().0[chunk] = *words;
                }
            }
        }
        lanes.nonzero(union(lanes, &self.uncoloured[..8 * WIDTH]))
    }

    /// Puts one of `sets` in each lane of `uncoloured`.
    #[inline(always)]
    pub fn spread<const WIDTH: usize>(&mut self, lanes: L, sets: &[[u64; WIDTH]]) {
        let sets = &sets[..L::COUNT];
        for (chunk, planes) in self.uncoloured.as_chunks_mut().0[..WIDTH / 2].iter_mut().enumerate()
        {
            let mut vectors = [L::Bytes::zeroed(); 16];
            for (index, vector) in vectors.iter_mut().enumerate() {
                for (group, words) in groups_of(vector).iter_mut().enumerate() {
                    *words = sets[16 * group + index].as_chunks().0[chunk];
                }
            }
            *planes = lanes.transpose_bytes(vectors);
        }
    }

    /// The tiles before `first` are empty in every lane.
    #[inline(always)]
    pub fn remove_classes<const COUNT: usize, D: Demand<L>>(
        &mut self,
        lanes: L,
        first: usize,
        demand: &mut D,
    ) {
        let tiles = &mut self.uncoloured.as_chunks_mut::<TILE>().0[..self.tiles];
        let members = &mut self.members.as_chunks_mut::<TILE>().0[..self.tiles];
        for (tile, uncoloured) in tiles.iter_mut().enumerate().skip(first) {
            let (earlier, own) = self.edges[start_of(tile)..][..=tile].split_at(tile);
            let mut blocked = [demand.idle_lanes::<COUNT>(); TILE];
            for from in first..tile {
                let (tables, keys) = (&earlier[from], &members[from]);
                for source in 0..TILE {
                    block(lanes, &mut blocked, &tables[source], &keys[source]);
                }
            }
            for plane in 0..TILE {
                let (mut rest, mut keys) = (uncoloured[plane], [L::Bytes::zeroed(); CLASSES]);
                let mut counter = *demand.counter(TILE * tile + plane);
                for class in 0..COUNT {
                    let member = lanes.lowest_bit(lanes.without(rest, blocked[plane][class]));
                    rest = lanes.without(rest, D::serve(lanes, &mut counter, member));
                    keys[class] = lanes.key(member);
                    members[tile][plane][class] = keys[class];
                }
                uncoloured[plane] = rest;
                *demand.counter(TILE * tile + plane) = counter;
                block(lanes, &mut blocked, &own[0][plane], &keys);
            }
        }
    }
}

/// Adds the neighbours of one plane's members to what each class has `blocked` in a tile.
#[inline(always)]
fn block<L: Lanes, const COUNT: usize>(
    lanes: L,
    blocked: &mut Tile<[L::Bytes; COUNT]>,
    tables: &Tile<L::Table>,
    keys: &[L::Bytes; CLASSES],
) {
    for target in 0..TILE {
        for class in 0..COUNT {
            let neighbours = lanes.look_up(&tables[target], keys[class]);
            blocked[target][class] = lanes.or(blocked[target][class], neighbours);
        }
    }
}

/// Where a tile's tables start in `edges`.
#[inline(always)]
fn start_of(tile: usize) -> usize {
    tile * (tile + 1) / 2
}

#[inline(always)]
fn groups_of<Bytes: bytemuck::Pod>(vector: &mut Bytes) -> &mut [[u64; 2]] {
    bytemuck::cast_slice_mut(std::slice::from_mut(vector))
}

#[inline(always)]
fn union<L: Lanes>(lanes: L, planes: &[L::Bytes]) -> L::Bytes {
    let mut all = L::Bytes::zeroed();
    for &plane in planes {
        all = lanes.or(all, plane);
    }
    all
}
