//! Every random draw of a simulated queue.
//!
//! A draw depends only on the seed, its purpose and the customer's number. So two runs with one seed meet the same
//! customers whatever their rates, servers or discipline: common random numbers.

use models::distribution::Sampler;
use models::queue::Queue;
use rand::{Rng, RngCore};
use rand_distr::Exp1;

/// SplitMix64: Steele, Lea and Flood (2014), "Fast splittable pseudorandom number generators". Unlike PCG, it starts
/// anywhere for the price of one draw, and needs no 128-bit product, which WebAssembly lacks.
#[derive(Clone, Debug)]
pub struct Stream(u64);

/// SplitMix64's increment: 2⁶⁴ over the golden ratio, made odd.
const GOLDEN_GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;
/// One spell is passed between two inspections on average, so only an extreme tail meets this bound.
const MAX_SPELLS_PASSED: usize = 100;

impl Stream {
    pub fn new(seed: u64) -> Self {
        Self(seed).branch(0)
    }

    /// The `index`th of a family of unrelated streams.
    pub fn branch(&self, index: u64) -> Self {
        Self(Self(self.0.wrapping_add(index.wrapping_mul(GOLDEN_GAMMA))).next_u64())
    }

    pub fn exponential(&mut self) -> f64 {
        self.sample(Exp1)
    }
}

impl RngCore for Stream {
    fn next_u64(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(GOLDEN_GAMMA);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    fn next_u32(&mut self) -> u32 {
        (self.next_u64() >> 32) as u32
    }

    fn fill_bytes(&mut self, bytes: &mut [u8]) {
        bytes.fill_with(|| self.next_u32() as u8);
    }
}

/// What a customer brings.
#[derive(Clone, Copy, Debug)]
pub(super) struct Job {
    pub class: usize,
    /// The service time that it needs.
    pub size: f64,
}

#[derive(Clone, Copy)]
enum Purpose {
    Gap,
    Class,
    Size,
    Patience,
    Choice,
    Phase,
}

pub(super) struct Streams {
    streams: [Stream; 6],
    arrival: Sampler,
    service: Sampler,
    mean_gap: f64,
    theta: f64,
    /// Each class's cumulative share and mean service time; one entry where all customers are alike.
    classes: Vec<(f64, f64)>,
}

impl Streams {
    pub fn new(queue: &Queue, seed: &Stream) -> Self {
        let mut reached = 0.0;
        let mut classes: Vec<_> = (queue.classes.iter())
            .map(|class| {
                reached += class.share;
                (reached, 1.0 / class.mu.unwrap_or(queue.mu))
            })
            .collect();
        if classes.is_empty() {
            classes.push((1.0, 1.0 / queue.mu));
        }
        Self {
            streams: Self::streams(seed),
            arrival: queue.arrival.sampler(),
            service: queue.service.sampler(),
            mean_gap: 1.0 / queue.lambda,
            theta: queue.theta,
            classes,
        }
    }

    pub fn reseed(&mut self, seed: &Stream) {
        self.streams = Self::streams(seed);
    }

    fn streams(seed: &Stream) -> [Stream; 6] {
        std::array::from_fn(|purpose| seed.branch(purpose as u64))
    }

    fn stream(&self, purpose: Purpose, index: u64) -> Stream {
        self.streams[purpose as usize].branch(index)
    }

    /// The `index`th time between arrivals, or idle spell of a source.
    #[inline(always)]
    pub fn gap(&self, index: u64) -> f64 {
        self.mean_gap * self.arrival.draw(&mut self.stream(Purpose::Gap, index))
    }

    #[inline(always)]
    pub fn job(&self, customer: u64) -> Job {
        let last = self.classes.len() - 1;
        let class = if last == 0 {
            0
        } else {
            let share: f64 = self.stream(Purpose::Class, customer).random();
            self.classes[..last].iter().take_while(|class| class.0 <= share).count()
        };
        let size = self.classes[class].1 * self.service.draw(&mut self.stream(Purpose::Size, customer));
        Job { class, size }
    }

    pub fn mean_service(&self, class: usize) -> f64 {
        self.classes[class.min(self.classes.len() - 1)].1
    }

    /// How long, in all, the customer will wait before giving up; `None` if for ever.
    pub fn patience(&self, customer: u32) -> Option<f64> {
        (self.theta > 0.0).then(|| self.stream(Purpose::Patience, customer.into()).exponential() / self.theta)
    }

    /// Which of `count` customers random order serves at its `index`th choice.
    pub fn choice(&self, index: u64, count: usize) -> usize {
        (((self.stream(Purpose::Choice, index).next_u32() as u64) * count as u64) >> 32) as usize
    }

    /// Draws what is left of spells that are in progress at a random moment, with mean length `mean`.
    ///
    /// It lays the spells end to end and inspects them at Poisson times, so long spells are met more often, as they
    /// must be. Each call gives the index of the spell met, and the time that it has left.
    pub fn residuals<'a>(&self, mean: f64, length: impl Fn(u64) -> f64 + 'a) -> impl FnMut() -> (u64, f64) + 'a {
        let mut inspector = self.stream(Purpose::Phase, 0);
        let (mut index, mut left) = (0, length(0));
        move || {
            left -= mean * inspector.exponential();
            // Under an extreme tail nearly all spells are tiny, and the next inspection could be millions away.
            for _ in 0..MAX_SPELLS_PASSED {
                if left > 0.0 {
                    return (index, left);
                }
                index += 1;
                left += length(index);
            }
            left = length(index);
            (index, left)
        }
    }
}
