//! The edges that groups stand for.

use super::Groups;
use crate::bitset::{BitMatrix, words};
use crate::graph::rows::CompressedRows;
use crate::stop::{StopCondition, note_work};
use crate::{Error, Vertex};

/// Edges are few if a matrix of this many vertices holds them, or if they have this many arcs, or
/// this many for each entry.
const FEW_VERTICES: usize = 8192;
const FEW_ARCS: usize = 1 << 23;
const FEW_ARCS_PER_ENTRY: usize = 8;

/// No more than this is spent on the edges of a job that cannot do without them.
const MOST_EDGE_BYTES: usize = 1 << 31;

impl Groups {
    /// Whether its edges would take little memory and time.
    pub fn has_few_edges(&self) -> bool {
        self.len() <= FEW_VERTICES
            || self.arc_bound() <= FEW_ARCS.max(FEW_ARCS_PER_ENTRY * self.entry_count())
    }

    /// Whether its edges take less memory as a matrix than as lists. Fails if neither would fit.
    pub fn suits_matrix(&self) -> Result<bool, Error> {
        let (list_bytes, matrix_bytes) =
            (self.arc_bound().saturating_mul(size_of::<Vertex>()), self.len().pow(2) / 8);
        let bytes = list_bytes.min(matrix_bytes);
        if bytes > MOST_EDGE_BYTES {
            return Err(Error::TooManyEdges { bytes, limit: MOST_EDGE_BYTES });
        }
        Ok(matrix_bytes <= list_bytes)
    }

    /// Its edges as a matrix. `None` if `stop` is met first.
    pub fn matrix(&self, stop: &StopCondition) -> Result<Option<BitMatrix>, Error> {
        let (mut matrix, mut poll) = (BitMatrix::zeroed(self.len())?, stop.poller());
        let mut bits = vec![0; matrix.width()];
        for members in self.members.rows() {
            let is_large = members.len() > bits.len() / 2;
            if is_large {
                bits.fill(0);
                members.iter().for_each(|&member| words::insert(&mut bits, member as usize));
            }
            for &member in members {
                let row = matrix.row_mut(member as usize);
                if is_large {
                    row.iter_mut().zip(&bits).for_each(|(word, bits)| *word |= bits);
                } else {
                    members.iter().for_each(|&other| words::insert(row, other as usize));
                }
                words::remove(row, member as usize);
                if poll.has_stopped_after(members.len().min(bits.len())) {
                    return Ok(None);
                }
            }
        }
        Ok(Some(matrix))
    }

    /// Its edges as lists. `None` if `stop` is met first.
    pub fn lists(&self, stop: &StopCondition) -> Result<Option<CompressedRows>, Error> {
        let mut poll = stop.poller();
        let rows = (0..self.len() as Vertex).map(|vertex| self.sorted_neighbours(vertex));
        let rows = rows.inspect(|row| note_work(row.len()));
        let rows = rows.take_while(|row| !poll.has_stopped_after(4 * row.len()));
        let lists = CompressedRows::from_rows(rows.map(Vec::into_iter))?;
        Ok((lists.len() == self.len()).then_some(lists))
    }
}
