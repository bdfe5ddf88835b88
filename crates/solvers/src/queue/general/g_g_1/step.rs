//! One step of the walk: a service time less the gap to the same server's next customer, in mean services.

use models::distribution::{Shape, Transform};
use models::queue::Queue;
use numerics::analysis::Complex;
use numerics::error::Result;
use numerics::work::Work;
use statrs::function::gamma::gamma;

use super::BUDGET_HINT;

/// With more values than this, each corner that they put in a tail is too slight to need taking out.
const MAX_CORNERS: usize = 400;

/// The sum of `count` times of one shape.
pub(super) struct Time {
    pub shape: Shape,
    transform: Transform,
    count: usize,
    pub mean: f64,
}

/// For a time X and s = iω: 1 − E[e^(−sX)], and E[e^(−sX) − 1 + sX].
type Remainders = (Complex, Complex);

fn of_sum(a: Remainders, b: Remainders) -> Remainders {
    (a.0 + b.0 - a.0 * b.0, a.1 + b.1 + a.0 * b.0)
}

impl Time {
    pub fn new(shape: &Shape, count: usize, mean: f64) -> Self {
        Self { shape: shape.clone(), transform: Transform::coarse(shape), count, mean }
    }

    /// Takes many values in groups, where the `other` time is smooth enough to hide the difference.
    fn beside(self, other: &Shape) -> Self {
        let is_smooth = other.range() == (0.0, f64::INFINITY) && other.scv() > 0.01;
        if is_smooth { Self { transform: Transform::coarse(&self.shape.condensed()), ..self } } else { self }
    }

    pub fn variance(&self) -> f64 {
        self.shape.scv() * self.mean * self.mean / self.count as f64
    }

    /// Both keep their relative accuracy at low frequencies.
    pub fn remainders(&self, frequency: f64) -> Remainders {
        let s = Complex::new(0.0, frequency * self.mean / self.count as f64);
        let one = if s.im <= 1.0 {
            let second = self.transform.remainder(s);
            (s - second, second)
        } else {
            let first = self.transform.at(s);
            (first, s - first)
        };
        (0..self.count.ilog2()).rev().fold(one, |sum, bit| {
            let twice = of_sum(sum, sum);
            if self.count >> bit & 1 == 1 { of_sum(twice, one) } else { twice }
        })
    }

    /// E[e^(iωX)].
    pub fn characteristic(&self, frequency: f64) -> Complex {
        1.0 - self.remainders(frequency).0.conj()
    }

    pub fn cost(&self) -> f64 {
        self.transform.point_cost() + 20.0 * f64::from(self.count.ilog2())
    }

    /// Where the third moment is far from finite: the α and c of the term c·ω^α in the second remainder's imaginary part.
    pub fn power_term(&self) -> Option<(f64, f64)> {
        let (alpha, weight) = self.shape.power_tail().filter(|tail| tail.0 < 2.9)?;
        let weight = weight * self.count as f64 * (self.mean / self.count as f64).powf(alpha);
        Some((alpha, -gamma(1.0 - alpha) * weight * (std::f64::consts::FRAC_PI_2 * alpha).sin()))
    }
}

type StepTail = Box<dyn Fn(f64) -> f64>;

pub(super) struct Step {
    pub service: Time,
    pub gap: Time,
    /// Minus the mean step.
    pub drift: f64,
}

impl Step {
    pub fn new(queue: &Queue, servers: usize, work: &Work) -> Result<Self> {
        let (arrival, service, load) = (&queue.arrival, &queue.service, queue.load());
        let values = [arrival, service].map(|shape| shape.atoms().map_or(0, |atoms| atoms.len()));
        work.spend(1e5 + 30.0 * (values[0] + values[1]) as f64, BUDGET_HINT)?;
        Ok(Self {
            service: Time::new(service, 1, 1.0).beside(arrival),
            gap: Time::new(arrival, servers, 1.0 / load).beside(service),
            drift: (1.0 - load) / load,
        })
    }

    pub fn variance(&self) -> f64 {
        self.service.variance() + self.gap.variance()
    }

    /// 1 − φ(ω), and φ(ω) − 1 + iω·drift.
    pub fn remainders(&self, frequency: f64) -> Remainders {
        let service = self.service.remainders(frequency);
        of_sum((service.0.conj(), service.1.conj()), self.gap.remainders(frequency))
    }

    pub fn cost(&self) -> f64 {
        self.service.cost() + self.gap.cost()
    }

    /// P(step > x) and its cost, where a shape with corners gives it in closed form.
    pub fn tail(&self) -> Option<(StepTail, f64)> {
        let (service, gap, mean) = (self.service.shape.clone(), self.gap.shape.clone(), self.gap.mean);
        let few = |shape: &Shape| shape.atoms().filter(|atoms| atoms.len() <= MAX_CORNERS);
        // A narrower range would cancel in the differences below.
        let wide = |shape: &Shape| matches!(shape, Shape::Uniform { half_width: 1e-6.. }).then(|| shape.range());
        let cost = service.curve_cost() + gap.curve_cost();
        if self.gap.count > 1 {
            None
        } else if let Some(sizes) = few(&service) {
            let cost = cost * sizes.len() as f64;
            Some((Box::new(move |x| sizes.iter().map(|(size, p)| p * (1.0 - gap.tail((size - x) / mean))).sum()), cost))
        } else if let Some(gaps) = few(&gap) {
            let cost = cost * gaps.len() as f64;
            Some((Box::new(move |x| gaps.iter().map(|(gap, p)| p * service.tail(x + gap * mean)).sum()), cost))
        } else if let Some((low, high)) = wide(&service).filter(|_| mean < 1e6) {
            let excess = move |x: f64| mean * gap.excess(x / mean);
            let tail = move |x| if x < high { 1.0 - (excess(low - x) - excess(high - x)) / (high - low) } else { 0.0 };
            Some((Box::new(tail), 2.0 * cost))
        } else {
            let (low, high) = wide(&gap).map(|(low, high)| (low * mean, high * mean))?;
            Some((Box::new(move |x| (service.excess(x + low) - service.excess(x + high)) / (high - low)), 2.0 * cost))
        }
    }
}
