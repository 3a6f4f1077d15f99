//! One pass over a tree decomposition, which works out a table for each vertex from its children's.

use std::collections::{BTreeMap, VecDeque};

use super::Wanted;
use super::decomposition::TreeDecomposition;
use super::dominance::{Dominance, State, Table};
use super::families::{EMPTY_SET, Families, Family, Node};
use super::price_bound::UNIT;
use super::slots::SlotSet;
use crate::Vertex;
use crate::bound::linear_programme::Fixing;
use crate::graph::CompressedRows;
use crate::stop::Poller;

/// A product is pruned each time that it has doubled, and grown by this many states besides.
const PRODUCT_BATCH: usize = 1 << 10;

/// A pass with sets of any number of words.
pub trait AnyPass: Send {
    /// Takes the next vertex of the order, or joins some of its children's tables. `None` if it
    /// would need more than its memory, or `poll` says to stop. It is then of no use.
    fn advance(
        &mut self,
        on: Subject<'_>,
        families: &mut Families,
        poll: &mut Poller<'_>,
    ) -> Option<()>;

    /// How many vertices it has taken.
    fn steps(&self) -> usize;

    /// How many states the last of those has left.
    fn last_len(&self) -> usize;

    fn is_over(&self) -> bool;

    fn is_between_steps(&self) -> bool;

    /// Between steps, drops each state that falls short of `needed` even with the best of every
    /// other table. A state is worth its weight in [`UNIT`]s, less the charge for its family.
    /// Returns the part of the states that it has dropped.
    fn drop_short(&mut self, charges: &[i128], needed: i128) -> f64;

    /// Calls `visit` with the family of every state that it holds.
    fn for_each_family(&mut self, visit: &mut dyn FnMut(&mut Family));

    /// Once it is over, the sets of the whole graph, with their weights.
    fn result(&self) -> Vec<(i64, Family)>;
}

/// What a pass works on.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub graph: &'a CompressedRows,
    pub weights: &'a [i64],
    pub tree: &'a TreeDecomposition,
    /// The neighbours of a vertex that is in are out.
    pub fixings: &'a [Fixing],
}

pub fn start(tree: &TreeDecomposition, wanted: Wanted, most_bytes: usize) -> Box<dyn AnyPass> {
    match tree.width {
        0..64 => Box::new(Pass::<1>::new(tree, wanted, most_bytes)),
        64..128 => Box::new(Pass::<2>::new(tree, wanted, most_bytes)),
        128..256 => Box::new(Pass::<4>::new(tree, wanted, most_bytes)),
        _ => Box::new(Pass::<8>::new(tree, wanted, most_bytes)),
    }
}

struct Pass<const WORDS: usize> {
    slots: Vec<u16>,
    steps: usize,
    /// The finished tables that each later vertex has to join. Those of whole components have none.
    waiting: BTreeMap<Option<Vertex>, Vec<Table<WORDS>>>,
    /// The tables that the next vertex has yet to join, and the slots that it would block.
    children: VecDeque<Table<WORDS>>,
    neighbours: Option<SlotSet<WORDS>>,
    /// The product of the first two so far. Each state of the first is dropped once it is in that.
    product: Table<WORDS>,
    /// The states in the finished tables, and the most that there is room for.
    held: usize,
    most_states: usize,
    last_len: usize,
    frontier: Vec<(Vertex, usize)>,
    dominance: Dominance<WORDS>,
}

impl<const WORDS: usize> Pass<WORDS> {
    fn new(tree: &TreeDecomposition, wanted: Wanted, most_bytes: usize) -> Self {
        Self {
            slots: tree.slots(),
            steps: 0,
            waiting: BTreeMap::new(),
            children: VecDeque::new(),
            neighbours: None,
            product: Table::new(),
            held: 0,
            // Pruning needs a copy.
            most_states: most_bytes / (2 * size_of::<State<WORDS>>()),
            last_len: 0,
            frontier: Vec::new(),
            dominance: Dominance::new(wanted),
        }
    }

    /// Gets ready for the next vertex, or after the last, for the product of the components.
    fn gather_children(&mut self, on: Subject<'_>) {
        let vertex = on.tree.order.get(self.steps).copied();
        self.neighbours = Some(vertex.map_or(SlotSet::EMPTY, |vertex| self.move_to(vertex, on)));
        let mut children = self.waiting.remove(&vertex).unwrap_or_default();
        children.sort_by_key(Vec::len);
        if children.is_empty() {
            children.push(vec![State { blocked: SlotSet::EMPTY, weight: 0, sets: EMPTY_SET }]);
            self.held += 1;
        }
        self.children = children.into();
    }

    /// Goes on with the product of the first two children, whose regions have no conflict with each
    /// other.
    fn join(&mut self, families: &mut Families, poll: &mut Poller<'_>) -> Option<()> {
        let batch_end = 2 * self.product.len() + PRODUCT_BATCH;
        while self.product.len() < batch_end
            && let Some(first) = self.children[0].pop()
        {
            self.held -= 1;
            let room = self.most_states.saturating_sub(self.held);
            make_room(&mut self.product, families, self.children[1].len(), room)?;
            self.product.extend(self.children[1].iter().map(|second| State {
                blocked: first.blocked.or(second.blocked),
                weight: first.weight.saturating_add(second.weight),
                sets: families.add(Node::Product(first.sets, second.sets)),
            }));
        }
        self.dominance.prune(&mut self.product, families, poll)?;
        if self.children[0].is_empty() {
            self.held = self.held + self.product.len() - self.children[1].len();
            self.children.drain(..2);
            self.children.push_back(std::mem::take(&mut self.product));
        }
        Some(())
    }

    /// Leaves the next vertex out of each set of its children, and adds it where it is not blocked.
    fn decide(
        &mut self,
        on: Subject<'_>,
        families: &mut Families,
        poll: &mut Poller<'_>,
    ) -> Option<()> {
        let (vertex, mut table) = (on.tree.order[self.steps], self.children.pop_front()?);
        let (own, neighbours) =
            (SlotSet::of([self.slots[vertex as usize].into()]), self.neighbours.take()?);
        let (len, fixing) = (table.len(), on.fixings[vertex as usize]);
        self.held -= len;
        make_room(&mut table, families, len, self.most_states.saturating_sub(self.held))?;
        for index in 0..len {
            let State { blocked, weight, sets } = table[index];
            table[index].blocked = blocked.without(own);
            if fixing != Fixing::Out && blocked.and(own).is_empty() {
                table.push(State {
                    blocked: blocked.or(neighbours),
                    weight: weight.saturating_add(on.weights[vertex as usize]),
                    sets: families.add(Node::With(sets, vertex)),
                });
            }
        }
        if fixing == Fixing::In {
            table.drain(..len);
        }
        self.dominance.prune(&mut table, families, poll)?;

        let parent = on.tree.frontiers.row(self.steps as u32).first().copied();
        (self.steps, self.last_len) = (self.steps + 1, table.len());
        self.held += table.len();
        self.waiting.entry(parent).or_default().push(table);
        (!poll.has_stopped_after(300 + 40 * self.frontier.len())).then_some(())
    }

    /// Tells the dominance rule of `vertex` and its frontier. Returns the slots that it would
    /// block.
    fn move_to(&mut self, vertex: Vertex, on: Subject<'_>) -> SlotSet<WORDS> {
        let is_free = |&&other: &&Vertex| on.fixings[other as usize] == Fixing::Free;
        let frontier = on.tree.frontiers.row(self.steps as u32).iter().filter(is_free);
        self.frontier.clear();
        self.frontier.extend(frontier.map(|&other| (other, self.slots[other as usize].into())));
        let neighbours =
            self.frontier.iter().filter(|&&(other, _)| on.graph.has_edge(vertex, other));
        let blocked = SlotSet::of(neighbours.map(|&(_, slot)| slot));
        self.frontier.push((vertex, self.slots[vertex as usize].into()));
        self.dominance.move_to(on.graph, on.weights, &self.frontier);
        blocked
    }
}

impl<const WORDS: usize> AnyPass for Pass<WORDS> {
    fn advance(
        &mut self,
        on: Subject<'_>,
        families: &mut Families,
        poll: &mut Poller<'_>,
    ) -> Option<()> {
        if self.neighbours.is_none() {
            self.gather_children(on);
        }
        match self.children.len() {
            2.. => self.join(families, poll),
            _ if self.is_over() => Some(()),
            _ => self.decide(on, families, poll),
        }
    }

    fn steps(&self) -> usize {
        self.steps
    }

    fn last_len(&self) -> usize {
        self.last_len
    }

    fn is_over(&self) -> bool {
        self.steps == self.slots.len() && self.children.len() == 1
    }

    fn is_between_steps(&self) -> bool {
        self.neighbours.is_none()
    }

    fn drop_short(&mut self, charges: &[i128], needed: i128) -> f64 {
        let worth =
            |state: &State<WORDS>| i128::from(state.weight) * UNIT - charges[state.sets as usize];
        let best = |table: &Table<WORDS>| table.iter().map(worth).max();
        // If some table is empty, nothing can be completed.
        let total: Option<i128> = self.waiting.values().flatten().map(best).sum();
        let before = std::mem::take(&mut self.held);
        for table in self.waiting.values_mut().flatten() {
            let least = total.zip(best(table)).map(|(total, best)| needed - (total - best));
            table.retain(|state| least.is_some_and(|least| worth(state) >= least));
            self.held += table.len();
        }
        1.0 - self.held as f64 / before.max(1) as f64
    }

    fn for_each_family(&mut self, visit: &mut dyn FnMut(&mut Family)) {
        let tables = self.waiting.values_mut().flatten().chain(&mut self.children);
        tables.chain([&mut self.product]).flatten().for_each(|state| visit(&mut state.sets));
    }

    fn result(&self) -> Vec<(i64, Family)> {
        self.children.iter().flatten().map(|state| (state.weight, state.sets)).collect()
    }
}

/// Makes room for `more` states, and a family for each, if that keeps `table` within `room`.
fn make_room<const WORDS: usize>(
    table: &mut Table<WORDS>,
    families: &mut Families,
    more: usize,
    room: usize,
) -> Option<()> {
    (table.len() + more <= room).then_some(())?;
    table.try_reserve(more).ok().and(families.reserve(more))
}
