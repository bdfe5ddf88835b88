//! Static priorities, for classes with exponential service of any means.
//!
//! A customer waits for the work that it finds ahead, stretched by the higher classes who arrive meanwhile. Stretching
//! a time turns the s of its transform into the root θ of θ = s + Σ λᵢθ/(μᵢ + θ), over those classes.

use models::queue::Queue;
use numerics::analysis::{Complex, Contour};

use super::{Line, Tails, exponential, inverted_along, then};

/// Newton's method doubles its digits, so after a step this small the root is exact.
const LAST_STEP: f64 = 1e-8;
/// From afar each step halves the error. From the last point of a contour, three or four will do.
const MAX_STEPS: usize = 300;

#[derive(Clone, Copy)]
struct Class {
    share: f64,
    load: f64,
    /// The mean time between departures while all servers are busy with this class.
    mean: f64,
    /// 1 − the load of this class and those above it.
    free: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Until {
    FirstStart,
    /// The first start, and then the interruptions.
    Waited,
    Departure,
}

#[derive(Clone)]
struct Priorities {
    classes: Vec<Class>,
    servers: f64,
    /// P(wait)/ρ, which is 1 at one server.
    waiting: f64,
    preemptive: bool,
}

pub(super) fn tails(queue: &Queue, line: Line, preemptive: bool) -> Tails {
    let classes = queue.class_means().map(|(mean, share)| {
        let mean = mean / queue.mean_service();
        Class { share, load: line.load * share * mean, mean: mean / line.servers, free: 0.0 }
    });
    let (mut classes, mut free): (Vec<_>, _) = (classes.collect(), 1.0 - line.load);
    for class in classes.iter_mut().rev() {
        (class.free, free) = (free, free + class.load);
    }
    let count = classes.len() as f64;
    let priorities = Priorities { classes, servers: line.servers, waiting: line.p_wait / line.load, preemptive };
    let tail = |until| {
        let priorities = priorities.clone();
        inverted_along(count * (40.0 + 22.0 * count), move |contour| priorities.along(contour, until))
    };
    Tails {
        wait: tail(Until::Waited),
        sojourn: tail(Until::Departure),
        first_start: preemptive.then(|| tail(Until::FirstStart)),
        var_wait: Some(priorities.var_wait()),
    }
}

impl Priorities {
    /// The classes whose work in hand delays the start of class `rank`.
    fn ahead(&self, rank: usize) -> &[Class] {
        if self.preemptive { &self.classes[..=rank] } else { &self.classes }
    }

    fn along(&self, contour: Contour, until: Until) -> Vec<Complex> {
        let mut values = vec![Complex::default(); contour.count];
        for (rank, class) in self.classes.iter().enumerate() {
            let higher = &self.classes[..rank];
            let arrivals: f64 = higher.iter().map(|class| class.load / class.mean).sum();
            let mut theta = Complex::from(contour.first.l1_norm() + arrivals);
            for (value, s) in values.iter_mut().zip(contour.points()) {
                theta = stretched(higher, s, theta);
                *value += class.share * self.complement(rank, s, theta, until);
            }
        }
        values
    }

    fn complement(&self, rank: usize, s: Complex, theta: Complex, until: Until) -> Complex {
        let own = self.classes[rank];
        // With dᵢ = ρᵢθ/(μᵢ + θ), the start has the complement Σ_ahead dᵢ / (1 − σ_k + Σ_(i ≤ k) dᵢ).
        let [mut found, mut passing, mut interrupting] = [Complex::default(); 3];
        for (other, class) in self.ahead(rank).iter().enumerate() {
            let term = class.load * exponential(theta * class.mean);
            found += term;
            if other <= rank {
                passing += term;
            }
            if other < rank {
                interrupting += term / class.mean;
            }
        }
        let start = self.waiting * found / (own.free + passing);
        // Over its own service, a customer is delayed at the rate θ − s = Σ_(i < k) μᵢdᵢ.
        let rate = match (until, self.preemptive) {
            (Until::FirstStart, _) | (Until::Waited, false) => return start,
            (Until::Waited, true) => interrupting,
            (Until::Departure, true) => theta,
            (Until::Departure, false) => s,
        };
        then(start, exponential(rate * own.mean * self.servers))
    }

    /// From the first two terms of each complement, E[X]·s − E[X²]·s²/2.
    fn var_wait(&self) -> f64 {
        let sum = |classes: &[Class], power| classes.iter().map(|c| c.load * c.mean.powi(power)).sum::<f64>();
        let (mut mean, mut square) = (0.0, 0.0);
        for (rank, own) in self.classes.iter().enumerate() {
            let (higher, ahead) = (&self.classes[..rank], self.ahead(rank));
            // θ = θ₁s − θ₂s², and the start's complement is v₁θ − v₂θ².
            let theta_1 = 1.0 / (own.free + own.load);
            let theta_2 = sum(higher, 1) * theta_1.powi(3);
            let v_1 = self.waiting * sum(ahead, 1) / own.free;
            let v_2 = (self.waiting * sum(ahead, 2) + v_1 * sum(&self.classes[..=rank], 1)) / own.free;
            let exposed = if self.preemptive { own.mean } else { 0.0 };
            let (start, interrupted) = (v_1 * theta_1, exposed * sum(higher, 0) * theta_1);
            let wait = start + interrupted;
            mean += own.share * wait;
            square += own.share * 2.0 * ((v_1 + exposed) * theta_2 + v_2 * theta_1 * theta_1 + interrupted * wait);
        }
        square - mean * mean
    }
}

/// Solves θ·(1 − σ + Σ ρᵢqᵢ) = s, where qᵢ = θ/(μᵢ + θ), by Newton's method from `theta`.
fn stretched(higher: &[Class], s: Complex, mut theta: Complex) -> Complex {
    let Some(last) = higher.last() else { return s };
    for _ in 0..MAX_STEPS {
        let (mut bend, mut slope) = (Complex::default(), Complex::from(last.free));
        for class in higher {
            let rest = (1.0 + theta * class.mean).inv();
            let term = class.load * class.mean * theta * rest;
            bend += term * rest;
            slope += term * (1.0 + rest);
        }
        let before = theta;
        theta = (s + theta * bend) / slope;
        if (theta - before).l1_norm() <= LAST_STEP * theta.l1_norm() {
            break;
        }
    }
    theta
}
