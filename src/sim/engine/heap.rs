//! A priority queue of customers, from which any one can be withdrawn.

/// A customer's place in the station's table.
pub(super) type Slot = u32;

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub key: f64,
    /// Of two equal keys, the lower order goes first.
    order: u32,
    pub slot: Slot,
}

impl Entry {
    #[inline(always)]
    fn precedes(&self, other: &Self) -> bool {
        (self.key < other.key) | ((self.key == other.key) & (self.order < other.order))
    }
}

/// A binary heap with the least key first.
#[derive(Clone, Debug, Default)]
pub(super) struct Heap {
    entries: Vec<Entry>,
    /// Where each slot's entry lies, while it has one.
    places: Vec<u32>,
}

impl Heap {
    #[inline(always)]
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    #[inline(always)]
    pub fn first(&self) -> Option<Entry> {
        self.entries.first().copied()
    }

    /// The least key, or infinity if there is none.
    #[inline(always)]
    pub fn least(&self) -> f64 {
        self.first().map_or(f64::INFINITY, |entry| entry.key)
    }

    /// The `most` entries of least key, in no order, at a cost that does not grow with the heap.
    pub fn leading(&self, most: usize) -> Vec<Entry> {
        if self.entries.len() <= most {
            return self.entries.clone();
        }
        let (mut leading, mut frontier) = (Vec::new(), vec![0]);
        while leading.len() < most {
            let first =
                |a: usize, b: usize| if self.entries[frontier[b]].precedes(&self.entries[frontier[a]]) { b } else { a };
            let place = frontier.swap_remove((1..frontier.len()).fold(0, first));
            leading.push(self.entries[place]);
            frontier.extend((2 * place + 1..=2 * place + 2).filter(|&child| child < self.entries.len()));
        }
        leading
    }

    #[inline(always)]
    pub fn push(&mut self, key: f64, order: u64, slot: Slot) {
        if slot as usize >= self.places.len() {
            self.places.resize((slot as usize + 1).next_power_of_two(), 0);
        }
        let entry = Entry { key, order: order as u32, slot };
        self.entries.push(entry);
        self.rise(self.entries.len() - 1, entry);
    }

    /// Withdraws a slot that is in the heap, and returns its key.
    #[inline(always)]
    pub fn remove(&mut self, slot: Slot) -> f64 {
        let mut hole = self.places[slot as usize] as usize;
        let key = self.entries[hole].key;
        let Some(last) = self.entries.pop().filter(|last| last.slot != slot) else { return key };
        // The last entry nearly always belongs low down, so sink the hole to the bottom and let it rise from there.
        while let Some(left) = self.entries.get(2 * hole + 1) {
            let right_first = self.entries.get(2 * hole + 2).is_some_and(|right| right.precedes(left));
            let child = 2 * hole + 1 + usize::from(right_first);
            self.put(hole, self.entries[child]);
            hole = child;
        }
        self.rise(hole, last);
        key
    }

    #[inline(always)]
    fn rise(&mut self, mut hole: usize, entry: Entry) {
        while hole > 0 && entry.precedes(&self.entries[(hole - 1) / 2]) {
            self.put(hole, self.entries[(hole - 1) / 2]);
            hole = (hole - 1) / 2;
        }
        self.put(hole, entry);
    }

    #[inline(always)]
    fn put(&mut self, place: usize, entry: Entry) {
        self.entries[place] = entry;
        self.places[entry.slot as usize] = place as u32;
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::sim::dice::Stream;

    #[test]
    fn agrees_with_a_list_through_pushes_and_withdrawals() {
        let (mut heap, mut list, mut stream) = (Heap::default(), Vec::new(), Stream::new(1));
        for slot in 0..3000 {
            let key = stream.random_range(0..20);
            heap.push(f64::from(key), slot.into(), slot);
            list.push((key, slot));
            while !list.is_empty() && stream.random_bool(0.48) {
                let (key, slot) = list.swap_remove(stream.random_range(0..list.len()));
                assert_eq!(heap.remove(slot), f64::from(key));
            }
            assert_eq!(heap.first().map(|entry| entry.slot), list.iter().min().map(|least| least.1));
        }
        list.sort_unstable();
        let leading: Vec<_> = heap.leading(10).iter().map(|entry| (entry.key as i32, entry.slot)).collect();
        assert_eq!(leading, list[..10]);
    }
}
