//! The exponential distribution: no memory, and the race of several clocks.

use models::distribution::Shape;
use numerics::error::Result;
use numerics::work::Work;
use solvers::report::Method;

use super::{Arrivals, BUDGET_HINT, EVENT_COST, POINTS, TopicFigures, around, curve};
use crate::{Axis, Chart, Ink, Mark, Naming, Series, evenly, format, round_up};

const RACES: u64 = 1000;
/// The third colour is left out because it is too like that of simulation.
const CLOCK_INKS: [Ink; 4] = [Ink::Nth(0), Ink::Nth(1), Ink::Nth(3), Ink::Nth(4)];
/// A rarer survival leaves too few digits to divide by.
const LEAST_SURVIVAL: f64 = 1e-9;

/// The mean time left of a time with this `rate` that has lasted `waited`; NaN if it all but never lasts so long.
fn time_left(shape: &Shape, rate: f64, waited: f64) -> f64 {
    match shape.tail(rate * waited) {
        _ if shape.is_exponential() => 1.0 / rate,
        survival if survival < LEAST_SURVIVAL => f64::NAN,
        survival => shape.excess(rate * waited) / (rate * survival),
    }
}

impl Arrivals {
    pub(super) fn exponential(&self, waited: f64, rivals: [f64; 3], work: &Work) -> Result<TopicFigures> {
        let (shape, lambda) = (&self.model.interval, self.model.lambda);
        work.spend(4.0 * (POINTS as f64 * shape.curve_cost() + RACES as f64 * EVENT_COST), BUDGET_HINT)?;
        let clocks: Vec<(usize, f64)> =
            std::iter::once(lambda).chain(rivals).enumerate().filter(|clock| clock.1 > 0.0).collect();
        let (total, left) = (clocks.iter().map(|clock| clock.1).sum::<f64>(), time_left(shape, lambda, waited));
        let other = match left {
            _ if shape.is_exponential() => "Try another shape.".to_owned(),
            left if left.is_nan() => "The other shape is all but over.".to_owned(),
            left => format!("The other shape’s is {}.", self.time(left)),
        };
        let [race, winners] = self.race(&clocks, total);
        Ok(TopicFigures {
            topic: "exponential".into(),
            sentence: format!(
                "After a wait of {}, an exponential time’s mean time left is still {}. {other}",
                self.time(waited),
                self.time(1.0 / lambda)
            ),
            remarks: "The first of several exponential clocks is exponential too, at the sum of their rates.".into(),
            method: Method::Exact,
            numbers: [1.0 / lambda, left, total, lambda / total],
            charts: [self.survival(waited), self.remaining(waited), race, winners],
        })
    }

    fn survival(&self, waited: f64) -> Chart {
        let (shape, lambda) = (&self.model.interval, self.model.lambda);
        let (end, survival) = (round_up(3.5 / lambda), shape.tail(lambda * waited));
        let mut series =
            vec![Series::new("exponential, new or not", Ink::Theory, Mark::Area, curve(end, |t| (-lambda * t).exp()))];
        if !shape.is_exponential() {
            series.push(Series::new(
                "other shape, new",
                Ink::Waiting,
                Mark::Dashed,
                curve(end, |t| shape.tail(lambda * t)),
            ));
        }
        if !shape.is_exponential() && survival >= LEAST_SURVIVAL {
            let aged = curve(end, |t| (shape.tail(lambda * (waited + t)) / survival).min(1.0));
            series.push(Series::new(
                format!("other shape, after {}", self.time(waited)),
                Ink::Waiting,
                Mark::Line,
                aged,
            ));
        }
        let summary = "The chance of lasting a further t. Only the exponential’s curve stays the same as it ages.";
        Chart::new(
            self.time_axis("Further time t", end),
            Axis::linear("P(X > a + t | X > a)", 0.0, 1.0),
            series,
            summary,
        )
    }

    fn remaining(&self, waited: f64) -> Chart {
        let (shape, lambda) = (&self.model.interval, self.model.lambda);
        let end = round_up((3.5 / lambda).max(waited));
        let mut series = vec![Series::new("exponential", Ink::Theory, Mark::Line, curve(end, |_| 1.0 / lambda))];
        if !shape.is_exponential() {
            series.push(Series::new(
                "other shape",
                Ink::Waiting,
                Mark::Line,
                curve(end, |a| time_left(shape, lambda, a)),
            ));
        }
        let y = around(&format::in_unit("Mean time left", self.unit), &series);
        series.push(
            Series::new("now", Ink::Strong, Mark::Handle, [(waited, time_left(shape, lambda, waited))])
                .named(Naming::None),
        );
        let summary = format!(
            "The mean time left against the time already waited. For the exponential it is always {}.",
            self.time(1.0 / lambda)
        );
        Chart::new(self.time_axis("Time already waited a", end), y, series, summary)
    }

    /// When the first clock rings, and which it is.
    fn race(&self, clocks: &[(usize, f64)], total: f64) -> [Chart; 2] {
        let run = |race: u64| {
            let rings = clocks
                .iter()
                .map(|&(clock, rate)| (self.stream(race).branch(clock as u64).exponential() / rate, clock));
            rings.fold((f64::INFINITY, 0), |first, ring| if ring.0 < first.0 { ring } else { first })
        };
        let races: Vec<(f64, usize)> = (0..RACES).map(run).collect();
        let share = |holds: &dyn Fn(&(f64, usize)) -> bool| {
            races.iter().filter(|race| holds(race)).count() as f64 / RACES as f64
        };
        let (end, simulated) = (round_up(5.0 / total), format!("{RACES} simulated races"));
        let name = |clock: usize| format!("clock {}", clock + 1);
        let alone = clocks.iter().map(|&(clock, rate)| {
            Series::new(name(clock), CLOCK_INKS[clock], Mark::Thin, curve(end, |t| (-rate * t).exp()))
        });
        let mut tails: Vec<Series> = alone.collect();
        tails.push(Series::new("first of all", Ink::Strong, Mark::Line, curve(end, |t| (-total * t).exp())));
        let observed = evenly(0.0, end, 21).into_iter().map(|t| (t, share(&|race| race.0 > t)));
        tails.push(Series::new(&simulated, Ink::Simulated, Mark::Dots, observed));
        let summary =
            format!("The first clock to ring does so at rate {}, the sum of all their rates.", format::brief(total));
        let race =
            Chart::new(self.time_axis("Time t", end), Axis::linear("P(still silent at t)", 0.0, 1.0), tails, summary);

        let places = || clocks.iter().zip(0..).map(|(&(clock, rate), place)| (clock, rate, f64::from(place)));
        let bars = places().map(|(clock, rate, x)| {
            Series::new("exact", CLOCK_INKS[clock], Mark::Bars(1.0), [(x, rate / total)]).named(Naming::Quiet)
        });
        let won = Series::new(
            simulated,
            Ink::Simulated,
            Mark::Rings,
            places().map(|(clock, _, x)| (x, share(&|race| race.1 == clock))),
        );
        let shares: Vec<String> =
            places().map(|(clock, rate, _)| format!("{} {}", name(clock), format::percent(rate / total))).collect();
        let summary = format!("Each clock wins in proportion to its rate: {}.", shares.join(", "));
        let x = Axis::named("Winner", clocks.iter().map(|clock| name(clock.0)).collect());
        let winners =
            Chart::new(x, Axis::linear("Share of races, λᵢ/Σλ", 0.0, 1.0), bars.chain([won]).collect(), summary);
        [race, winners].map(|chart| chart.found_by(Method::Simulated))
    }
}
