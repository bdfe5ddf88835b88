//! A row of cells, numbered from anywhere, that stores only the stretch in use.

use numerics::Pmf;
use numerics::dense::add_scaled;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Histogram<T = f64> {
    first: i32,
    cells: Vec<T>,
}

impl<T: Copy + Default> Histogram<T> {
    pub fn at(&self, index: i32) -> T {
        self.cells.get(index.wrapping_sub(self.first) as usize).copied().unwrap_or_default()
    }

    pub fn at_mut(&mut self, index: i32) -> &mut T {
        if index.wrapping_sub(self.first) as usize >= self.cells.len() {
            self.reach(index);
        }
        &mut self.cells[(index - self.first) as usize]
    }

    #[cold]
    fn reach(&mut self, index: i32) {
        if self.cells.is_empty() {
            self.first = index;
        }
        if index < self.first {
            // Growing by a share of the length keeps a steady drift downwards cheap.
            let extra = (self.first - index) as usize + self.cells.len() / 4;
            self.cells = [&vec![T::default(); extra], self.cells.as_slice()].concat();
            self.first -= extra as i32;
        } else {
            self.cells.resize((index - self.first) as usize + 1, T::default());
        }
    }

    /// About how many cells are stored once `index` is among them.
    pub fn reach_of(&self, index: i32) -> usize {
        let end = self.first + self.cells.len() as i32;
        if self.cells.is_empty() { 1 } else { (end.max(index + 1) - self.first.min(index)) as usize }
    }
}

impl Histogram {
    /// The cells that are not zero, in order.
    pub fn filled(&self) -> impl DoubleEndedIterator<Item = (i32, f64)> {
        self.cells.iter().enumerate().filter(|cell| *cell.1 != 0.0).map(|(i, &amount)| (self.first + i as i32, amount))
    }

    pub fn total(&self) -> f64 {
        self.cells.iter().sum()
    }

    /// Each cell's share of the total, where the cells are states.
    pub fn shares(&self) -> Pmf {
        let Some((first, last)) = self.ends() else { return Pmf::default() };
        let total = self.total();
        Pmf::new(first as usize, (first..=last).map(|state| self.at(state) / total).collect())
    }

    pub fn absorb(&mut self, other: &Self) {
        let Some((first, last)) = other.ends() else { return };
        self.at_mut(first);
        self.at_mut(last);
        let cells = &other.cells[(first - other.first) as usize..=(last - other.first) as usize];
        add_scaled(&mut self.cells[(first - self.first) as usize..][..cells.len()], 1.0, cells);
    }

    /// Moves out the stretch that is not zero, and keeps the room.
    pub fn take_filled(&mut self) -> Self {
        let Some((first, last)) = self.ends() else { return Self::default() };
        let stretch = &mut self.cells[(first - self.first) as usize..=(last - self.first) as usize];
        let cells = stretch.to_vec();
        stretch.fill(0.0);
        Self { first, cells }
    }

    /// The first and the last cell that is not zero.
    fn ends(&self) -> Option<(i32, i32)> {
        Some((self.filled().next()?.0, self.filled().next_back()?.0))
    }

    /// Gives the total of the cells past any index.
    pub fn totals_beyond(&self) -> impl Fn(i32) -> f64 + use<> {
        let (first, mut totals) = (self.first, self.cells.clone());
        for i in (1..totals.len()).rev() {
            totals[i - 1] += totals[i];
        }
        move |index| totals.get((index + 1 - first).max(0) as usize).copied().unwrap_or(0.0)
    }

    /// The first cell at which the running total reaches `amount`, and the share of that cell that it takes.
    pub fn locate(&self, mut amount: f64) -> Option<(i32, f64)> {
        for (index, cell) in self.filled() {
            if amount <= cell {
                return Some((index, amount / cell));
            }
            amount -= cell;
        }
        self.filled().next_back().map(|last| (last.0, 1.0))
    }
}
