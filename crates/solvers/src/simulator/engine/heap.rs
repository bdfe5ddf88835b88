//! A priority queue of customers, from which any one can be withdrawn.

/// A customer's place in the station's table.
pub(super) type Slot = u32;

#[derive(Clone, Copy, Debug, Default)]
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
    /// The first `len` are in use.
    entries: Box<[Entry]>,
    len: usize,
    /// Where each slot's entry lies, while it has one.
    places: Box<[u32]>,
}

impl Heap {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries[..self.len]
    }

    #[inline(always)]
    pub fn first(&self) -> Option<Entry> {
        if self.len > 0 { Some(self.entries[0]) } else { None }
    }

    /// The least key, or infinity if there is none.
    #[inline(always)]
    pub fn least(&self) -> f64 {
        if self.len > 0 { self.entries[0].key } else { f64::INFINITY }
    }

    /// The `most` entries of least key, in no order, at a cost that does not grow with the heap.
    pub fn leading(&self, most: usize) -> Vec<Entry> {
        if self.len <= most {
            return self.entries().to_vec();
        }
        let (mut leading, mut frontier) = (Vec::new(), vec![0]);
        while leading.len() < most {
            let first =
                |a: usize, b: usize| if self.entries[frontier[b]].precedes(&self.entries[frontier[a]]) { b } else { a };
            let place = frontier.swap_remove((1..frontier.len()).fold(0, first));
            leading.push(self.entries[place]);
            frontier.extend((2 * place + 1..=2 * place + 2).filter(|&child| child < self.len));
        }
        leading
    }

    pub fn push(&mut self, key: f64, order: u32, slot: Slot) {
        make_room(&mut self.places, slot as usize);
        make_room(&mut self.entries, self.len);
        self.len += 1;
        rise(&mut self.entries, &mut self.places, self.len - 1, Entry { key, order, slot });
    }

    /// Withdraws a slot that is in the heap, and returns its key.
    pub fn remove(&mut self, slot: Slot) -> f64 {
        self.len -= 1;
        let (entries, places, len) = (&mut *self.entries, &mut *self.places, self.len);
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
        key
    }
}

#[inline(always)]
fn rise(entries: &mut [Entry], places: &mut [u32], mut hole: usize, entry: Entry) {
    while hole > 0 && entry.precedes(&entries[(hole - 1) / 2]) {
        put(entries, places, hole, entries[(hole - 1) / 2]);
        hole = (hole - 1) / 2;
    }
    put(entries, places, hole, entry);
}

#[inline(always)]
fn put(entries: &mut [Entry], places: &mut [u32], place: usize, entry: Entry) {
    entries[place] = entry;
    places[entry.slot as usize] = place as u32;
}

/// Lengthens `items` to hold `index`. The engine uses boxed slices and not vectors, since a build optimised for size
/// makes a call of every push, pop and index of a vector.
#[inline(always)]
pub(super) fn make_room<T: Copy + Default>(items: &mut Box<[T]>, index: usize) {
    #[cold]
    fn grow<T: Copy + Default>(items: &mut Box<[T]>, index: usize) {
        let mut grown = std::mem::take(items).into_vec();
        grown.resize((index + 1).next_power_of_two().max(8), T::default());
        *items = grown.into();
    }
    if index >= items.len() {
        grow(items, index);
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
