//! A priority queue of instants whose work does not depend on them, so the processor has no branch to guess.

use std::hint::select_unpredictable;

use super::heap::{Slot, set};

/// Integers compare without a branch in WebAssembly, and the bits of times that are not negative keep their order.
#[derive(Clone, Copy)]
struct Node {
    time: u64,
    /// The order among equal times in the upper half, and the slot in the lower.
    tag: u64,
}

const VACANT: Node = Node { time: f64::INFINITY.to_bits(), tag: u64::MAX };

fn tag(order: u32, slot: Slot) -> u64 {
    u64::from(order) << 32 | u64::from(slot)
}

impl Node {
    fn earlier(self, other: Self) -> Self {
        let wins = self.time < other.time + u64::from(self.tag < other.tag);
        Self {
            time: select_unpredictable(wins, self.time, other.time),
            tag: select_unpredictable(wins, self.tag, other.tag),
        }
    }
}

/// A complete binary tree with a leaf for each slot. Node n holds the earlier of nodes 2n and 2n + 1.
pub(super) struct Tournament<T> {
    nodes: Vec<Node>,
    items: Vec<T>,
    vacant: Vec<Slot>,
}

impl<T: Copy> Tournament<T> {
    pub fn new() -> Self {
        Self { nodes: vec![VACANT; 2], items: Vec::new(), vacant: Vec::new() }
    }

    /// The earliest time, or infinity if there is none.
    pub fn least(&self) -> f64 {
        f64::from_bits(self.nodes[1].time)
    }

    /// The slot and the item of the earliest time. There must be one.
    #[inline(always)]
    pub fn first(&self) -> (Slot, T) {
        let slot = self.nodes[1].tag as Slot;
        (slot, self.items[slot as usize])
    }

    /// Whether a slot still holds what was pushed with `order`.
    #[inline(always)]
    pub fn holds(&self, slot: Slot, order: u32) -> bool {
        self.nodes[self.nodes.len() / 2 + slot as usize].tag == tag(order, slot)
    }

    /// Each time with its item, in no order.
    pub fn iter(&self) -> impl Iterator<Item = (f64, T)> {
        let leaves = self.nodes[self.nodes.len() / 2..].iter().zip(&self.items);
        leaves.filter(|(leaf, _)| leaf.tag != VACANT.tag).map(|(leaf, &item)| (f64::from_bits(leaf.time), item))
    }

    /// Of two equal times, the lower `order` goes first.
    #[inline(always)]
    pub fn push(&mut self, time: f64, order: u32, item: T) -> Slot {
        let slot = self.vacant.pop().unwrap_or_else(|| self.add_slot(item));
        self.replace(slot, time, order, item);
        slot
    }

    #[inline(always)]
    pub fn replace(&mut self, slot: Slot, time: f64, order: u32, item: T) {
        self.items[slot as usize] = item;
        self.replay(slot, Node { time: time.to_bits(), tag: tag(order, slot) });
    }

    #[inline(always)]
    pub fn remove(&mut self, slot: Slot) {
        self.vacant.push(slot);
        self.replay(slot, VACANT);
    }

    /// Sets a leaf, and plays its matches up to the root.
    #[inline(always)]
    fn replay(&mut self, slot: Slot, mut winner: Node) {
        let nodes = &mut self.nodes[..];
        let mut place = nodes.len() / 2 + slot as usize;
        nodes[place] = winner;
        while place > 1 {
            winner = winner.earlier(nodes[place ^ 1]);
            place /= 2;
            nodes[place] = winner;
        }
    }

    #[cold]
    fn add_slot(&mut self, item: T) -> Slot {
        let (slot, leaves) = (self.items.len(), self.nodes.len() / 2);
        if slot == leaves {
            self.nodes.resize(4 * leaves, VACANT);
            self.nodes.copy_within(leaves..2 * leaves, 2 * leaves);
            for place in (1..2 * leaves).rev() {
                self.nodes[place] = self.nodes[2 * place].earlier(self.nodes[2 * place + 1]);
            }
        }
        set(&mut self.items, slot as Slot, item);
        slot as Slot
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::simulator::streams::Stream;

    #[test]
    fn agrees_with_a_list_through_pushes_and_withdrawals() {
        let (mut tournament, mut list, mut stream) = (Tournament::new(), Vec::new(), Stream::new(1));
        for order in 0..3000 {
            let time = stream.random_range(0..20);
            list.push((time, order, tournament.push(f64::from(time), order, order)));
            while !list.is_empty() && stream.random_bool(0.48) {
                let (_, order, slot) = list.swap_remove(stream.random_range(0..list.len()));
                assert!(tournament.holds(slot, order));
                tournament.remove(slot);
                assert!(!tournament.holds(slot, order));
            }
            let least = list.iter().min();
            assert_eq!(tournament.least(), least.map_or(f64::INFINITY, |least| f64::from(least.0)));
            assert!(least.is_none_or(|&(_, order, slot)| tournament.first() == (slot, order)));
            assert_eq!(tournament.iter().count(), list.len());
        }
    }
}
