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
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn first(&self) -> Option<Entry> {
        self.entries.first().copied()
    }

    /// The least key, or infinity if there is none.
    pub fn least(&self) -> f64 {
        self.first().map_or(f64::INFINITY, |first| first.key)
    }

    /// The `most` entries of least key, in no order, at a cost that does not grow with the heap.
    pub fn leading(&self, most: usize) -> Vec<Entry> {
        if self.len() <= most {
            return self.entries.clone();
        }
        let (mut leading, mut frontier) = (Vec::new(), vec![0]);
        while leading.len() < most {
            let first =
                |a: usize, b: usize| if self.entries[frontier[b]].precedes(&self.entries[frontier[a]]) { b } else { a };
            let place = frontier.swap_remove((1..frontier.len()).fold(0, first));
            leading.push(self.entries[place]);
            frontier.extend((2 * place + 1..=2 * place + 2).filter(|&child| child < self.len()));
        }
        leading
    }

    pub fn push(&mut self, key: f64, order: u32, slot: Slot) {
        let (entry, place) = (Entry { key, order, slot }, self.len());
        set(&mut self.places, slot, place as u32);
        self.entries.push(entry);
        rise(&mut self.entries, &mut self.places, place, entry);
    }

    /// Withdraws a slot that is in the heap, and returns its key.
    pub fn remove(&mut self, slot: Slot) -> f64 {
        let len = self.len() - 1;
        let (entries, places) = (&mut self.entries[..], &mut self.places[..]);
        let mut hole = places[slot as usize] as usize;
        let (key, last) = (entries[hole].key, entries[len]);
        // The last entry nearly always belongs low down, so sink the hole to the bottom and let it rise from there.
        while 2 * hole + 1 < len {
            let left = 2 * hole + 1;
            let child = left + usize::from((left + 1 < len) & entries[left + 1].precedes(&entries[left]));
            put(entries, places, hole, entries[child]);
            hole = child;
        }
        if hole < len {
            rise(entries, places, hole, last);
        }
        self.entries.truncate(len);
        key
    }
}

// Left to the compiler this stays a call, and M/M/5 takes 7% longer in WebAssembly.
#[inline(always)]
fn rise(entries: &mut [Entry], places: &mut [u32], mut hole: usize, entry: Entry) {
    while hole > 0 && entry.precedes(&entries[(hole - 1) / 2]) {
        put(entries, places, hole, entries[(hole - 1) / 2]);
        hole = (hole - 1) / 2;
    }
    put(entries, places, hole, entry);
}

fn put(entries: &mut [Entry], places: &mut [u32], place: usize, entry: Entry) {
    entries[place] = entry;
    places[entry.slot as usize] = place as u32;
}

/// Sets a slot's cell in a table that grows as slots come into use.
pub(super) fn set<T: Copy>(by_slot: &mut Vec<T>, slot: Slot, value: T) {
    match by_slot.get_mut(slot as usize) {
        Some(cell) => *cell = value,
        None => by_slot.resize(slot as usize + 1, value),
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::simulator::streams::Stream;

    #[test]
    fn agrees_with_a_list_through_pushes_and_withdrawals() {
        let (mut heap, mut list, mut stream) = (Heap::default(), Vec::new(), Stream::new(1));
        for slot in 0..3000 {
            let key = stream.random_range(0..20);
            heap.push(f64::from(key), slot, slot);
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
