//! Colours many sets at once from a list of classes, with a plane for each vertex.
//!
//! A set takes each listed class whose members are all among its uncoloured vertices, until it has as many
//! as it may. That is sound for any list of independent sets. A set's counter holds how many classes it
//! may still take, less one.

use super::class_list::{ClassList, GROUP, MEMORY, Run, STRIDE, start_of};
use crate::bitset::plane::{Plane, PlaneOperations};

/// The last is the sign.
pub const COUNTER_BITS: usize = 8;

/// For classes of 2, 3 and 4 members, the groups in a long list's run from which a set seldom takes two in a row.
const LONG_RUN: [usize; 3] = [24, 24, 10];

pub struct ListColouring<'a, B> {
    backend: B,
    planes: &'a mut [u8; MEMORY],
    counter: [Plane<B>; COUNTER_BITS - 1],
    /// The sets that may take another class. The others' counters mean nothing.
    live: Plane<B>,
}

impl<'a, B: PlaneOperations> ListColouring<'a, B> {
    #[inline(always)]
    pub fn new(
        backend: B,
        planes: &'a mut [u8; MEMORY],
        counter: [Plane<B>; COUNTER_BITS],
    ) -> Self {
        let [counter @ .., sign] = counter;
        Self { backend, planes, counter, live: !sign }
    }

    /// Takes the coloured vertices out of the planes, and returns the work.
    #[inline(always)]
    pub fn colour(mut self, list: &ClassList) -> u64 {
        let (mut rest, mut work) = (&list.words[..], 0);
        for &Run { size, groups } in &list.runs {
            let words;
            (words, rest) = rest.split_at(size * groups);
            work += match size {
                1 => self.take_all::<1>(words.as_chunks().0),
                2 => self.take_run::<2>(words.as_chunks().0, list.is_long),
                3 => self.take_run::<3>(words.as_chunks().0, list.is_long),
                _ => self.take_run::<4>(words.as_chunks().0, list.is_long),
            };
            if self.live.is_empty() {
                break;
            }
        }
        work as u64
    }

    #[inline(always)]
    fn take_run<const SIZE: usize>(&mut self, groups: &[[u64; SIZE]], is_list_long: bool) -> usize {
        match groups.len() / LONG_RUN[SIZE - 2] {
            length @ 1.. if is_list_long => self.take_one_in(length.min(2), groups),
            _ => self.take_all(groups),
        }
    }

    /// The two low bits of the counter can wrap only once in a group, so the others follow after it.
    #[inline(always)]
    fn take_all<const SIZE: usize>(&mut self, groups: &[[u64; SIZE]]) -> usize {
        for &group in groups {
            let [ones, twos, a, b, c, d, e] = self.counter;
            let (mut low, mut high) = ([ones, twos], [a, b, c, d, e]);
            let (has_plenty, mut has_not_wrapped) = ((a | b | c | d | e) & self.live, self.live);
            for place in 0..GROUP {
                let fits = self.take(group, place, has_not_wrapped | has_plenty);
                has_not_wrapped = has_not_wrapped & !decrement(&mut low, fits);
            }
            decrement(&mut high, self.live ^ has_not_wrapped);
            self.counter = [low[0], low[1], high[0], high[1], high[2], high[3], high[4]];
            self.live = has_not_wrapped | has_plenty;
        }
        3 + groups.len() * (3 * SIZE + 6) / 2
    }

    /// Lets a set take only one class from every `length` groups, which saves most of the counting.
    #[inline(always)]
    fn take_one_in<const SIZE: usize>(&mut self, length: usize, groups: &[[u64; SIZE]]) -> usize {
        for stretch in groups.chunks(length) {
            let mut has_none = self.live;
            for &group in stretch {
                for place in 0..GROUP {
                    has_none = has_none & !self.take(group, place, has_none);
                }
            }
            self.live = self.live ^ decrement(&mut self.counter, self.live ^ has_none);
        }
        3 + groups.len() * (3 * SIZE + 2) / 2
    }

    /// Gives a class to those of the `allowed` sets that it fits. Returns all the sets that it fits.
    #[inline(always)]
    fn take<const SIZE: usize>(
        &mut self,
        group: [u64; SIZE],
        place: usize,
        allowed: Plane<B>,
    ) -> Plane<B> {
        let (mut planes, mut fits) = ([allowed; SIZE], allowed.filled(u64::MAX));
        for (member, plane) in planes.iter_mut().enumerate() {
            *plane = Plane::new(
                self.backend,
                bytemuck::pod_read_unaligned(
                    &self.planes[start_of(group[member], place)..][..STRIDE],
                ),
            );
            fits = fits & *plane;
        }
        for (member, &plane) in planes.iter().enumerate() {
            let uncoloured = plane ^ (fits & allowed);
            self.planes[start_of(group[member], place)..][..STRIDE]
                .copy_from_slice(bytemuck::bytes_of(&uncoloured.words()));
        }
        fits
    }
}

/// Subtracts one in the lanes of `borrow`, and returns those that wrap.
#[inline(always)]
fn decrement<B: PlaneOperations, const BITS: usize>(
    bits: &mut [Plane<B>; BITS],
    mut borrow: Plane<B>,
) -> Plane<B> {
    for bit in bits {
        *bit = *bit ^ borrow;
        borrow = borrow & *bit;
    }
    borrow
}
