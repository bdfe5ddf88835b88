//! The charts with one value for each period: the service level, the wait and the losses.

use super::measures::{greatest, with_unit};
use super::{Clock, Quantity, SolvedDay};
use crate::queue::pin_name;
use crate::{Axis, Chart, Guide, Ink, Mark, Naming, Series, format};

/// A day of no more periods than this has a dot at each.
const MAX_DOTTED: usize = 60;
/// The steady state may stretch an axis to this many times what the day needs. Near an overload it has no bound.
const STEADY_REACH: f64 = 2.0;

/// A value at the middle of each period of the second clock, placed on the first.
pub(super) fn over_periods(name: &str, ink: Ink, mark: Mark, (shown, own): (Clock, Clock), values: &[f64]) -> Series {
    let point = |(index, &value): (usize, &f64)| (shown.aligned(own.middle(index) + shown.offset_of(own)), value);
    // One point makes no line.
    let mark = if values.len() == 1 && matches!(mark, Mark::Thin | Mark::Dashed) { Mark::Rings } else { mark };
    Series::new(name, ink, mark, values.iter().enumerate().map(point))
}

/// A line and its dots. Of many, only those are drawn that the line does not reach.
pub(super) fn dotted(line: Series) -> [Series; 2] {
    let is_drawn = |index: usize| line.points.get(index).is_some_and(|point| point.1.is_finite());
    let is_alone = |index: usize| !is_drawn(index.wrapping_sub(1)) && !is_drawn(index + 1);
    let count = line.points.len();
    let kept: Vec<usize> =
        (0..count).filter(|&index| is_drawn(index) && (count <= MAX_DOTTED || is_alone(index))).collect();
    let mut dots = Series::new(&line.name, line.ink, Mark::Dots, kept.iter().map(|&index| line.points[index]));
    dots.inks = kept.iter().map(|&index| line.ink_at(index)).collect();
    [Series { inks: Vec::new(), ..line }, dots.named(Naming::None)]
}

impl SolvedDay {
    pub fn service_chart(&self, pins: &[Self]) -> Chart {
        let within = format::spoken_time(self.asked.within, self.asked.unit);
        self.chart(Quantity::ServiceLevel, ("in time", Ink::Served), &format!("Within {within}"), pins)
    }

    pub fn wait_chart(&self, pins: &[Self]) -> Chart {
        match Quantity::limited_by(self.asked.standard.target).0 {
            Quantity::AnswerSpeed => self.chart(Quantity::AnswerSpeed, ("if served", Ink::Waiting), "Mean wait", pins),
            _ => self.chart(Quantity::Wait, ("wait", Ink::Waiting), "Mean wait", pins),
        }
    }

    pub fn losses_chart(&self, pins: &[Self]) -> Chart {
        let schedules = || pins.iter().chain([self]).map(|solved| &solved.asked.schedule);
        let can_be_full = schedules().any(|schedule| schedule.capacity.is_some());
        let is_impatient = schedules().any(|schedule| schedule.theta > 0.0);
        let limited = Quantity::limited_by(self.asked.standard.target).0;
        let (quantity, name) = match (can_be_full, is_impatient) {
            (false, false) => {
                return Chart::empty("Nobody is lost. Under Customers, limit the room K or let them give up.");
            }
            (true, _) if limited == Quantity::TurnedAway => (Quantity::TurnedAway, "turned away"),
            (true, false) => (Quantity::Lost, "turned away"),
            (false, true) => (Quantity::Lost, "give up"),
            (true, true) => (Quantity::Lost, "lost"),
        };
        let mut chart = self.chart(quantity, (name, Ink::Lost), "Of arrivals", pins);
        if can_be_full && is_impatient && !chart.is_empty() {
            let parts =
                [(Quantity::TurnedAway, "turned away (%)", Ink::Lost), (Quantity::GaveUp, "give up (%)", Ink::Waiting)];
            for (part, name, ink) in parts.into_iter().filter(|part| part.0 != quantity) {
                let values: Vec<f64> = self.values(part).iter().map(|share| 100.0 * share).collect();
                chart.series.insert(0, over_periods(name, ink, Mark::Dashed, (self.clock, self.clock), &values));
            }
        }
        chart
    }

    pub(super) fn steady_name(&self) -> &'static str {
        if self.is_simulated() { "steady, exponential" } else { "steady state" }
    }

    /// The chart with the methods and warnings of all that it shows.
    pub(super) fn qualified(&self, chart: Chart, pins: &[Self]) -> Chart {
        let warned = pins.iter().enumerate().fold(chart.warned(&self.day.warnings), |chart, (index, pin)| {
            let unsettled = pin.is_unstable().then(|| "It never settles, so this is its first day.".to_owned());
            let own = unsettled.iter().chain(&pin.day.warnings).map(|why| format!("{}: {why}", pin_name(index)));
            chart.found_by(pin.day.method).warned(&own.collect::<Vec<_>>())
        });
        warned.found_by(self.day.method)
    }

    fn chart(&self, quantity: Quantity, (name, ink): (&str, Ink), label: &str, pins: &[Self]) -> Chart {
        let (values, clock) = (self.values(quantity), self.clock);
        if !values.iter().any(|value| value.is_finite()) {
            return Chart::empty(match self.worst() {
                None => "Nobody arrives. Drag the demand up.",
                Some(_) if values.contains(&f64::INFINITY) => {
                    "Every mean wait is infinite. Keep a server in the last period, or let customers give up."
                }
                Some(_) => "Nobody is served. Drag the staff up.",
            });
        }
        let limit = Some(Quantity::limited_by(self.asked.standard.target)).filter(|pair| pair.0 == quantity);
        let limit = limit.map(|pair| pair.1);
        let pinned: Vec<Vec<f64>> = pins.iter().map(|pin| pin.values(quantity)).collect();
        let peak = greatest(values.iter().chain(pinned.iter().flatten()).copied().chain(limit));
        let (factor, unit) = quantity.shown_as(peak, &self.asked);
        let scaled = |values: &[f64]| values.iter().map(|value| value * factor).collect::<Vec<_>>();

        // It keeps its place in the legend while a draft lacks it.
        let steady = self.steady_values(quantity);
        let mut series = vec![
            over_periods(self.steady_name(), Ink::Reference, Mark::Thin, (clock, clock), &scaled(&steady))
                .named(Naming::Key),
        ];
        for (index, (pin, values)) in pins.iter().zip(&pinned).enumerate() {
            series.push(over_periods(
                &pin_name(index),
                Ink::Pin(index),
                Mark::Thin,
                (clock, pin.clock),
                &scaled(values),
            ));
        }
        let mut line = over_periods(&with_unit(name, unit), ink, Mark::Line, (clock, clock), &scaled(&values))
            .plus_minus(&scaled(&self.half_widths(quantity)));
        if limit.is_some() && ink != Ink::Lost {
            line.inks = self.day.periods.iter().map(|one| if self.misses(one) { Ink::Lost } else { ink }).collect();
        }
        series.extend(dotted(line));

        let top = factor * (1.05 * peak).max(greatest(steady).min(STEADY_REACH * peak));
        let y = match quantity {
            Quantity::ServiceLevel => Axis::linear(with_unit(label, unit), 0.0, 100.0),
            Quantity::Wait | Quantity::AnswerSpeed => Axis::up_to(with_unit(label, unit), top),
            _ => Axis::up_to(with_unit(label, unit), top.clamp(1e-6, 100.0)),
        };
        let mut chart = Chart::new(clock.period_axis(), y, series, self.extreme(quantity, &values));
        chart.guides.extend(limit.map(|limit| Guide::horizontal(limit * factor, "target", Ink::Strong)));
        if values.contains(&f64::INFINITY) {
            chart.add_note("Infinite where some are never served.");
        }
        self.qualified(chart, pins)
    }

    /// Names the period in which a quantity is at its worst.
    fn extreme(&self, quantity: Quantity, values: &[f64]) -> String {
        let (sign, word) = if quantity == Quantity::ServiceLevel { (-1.0, "lowest") } else { (1.0, "highest") };
        let known = values.iter().copied().enumerate().rev().filter(|pair| !pair.1.is_nan());
        let (index, value) = known.max_by(|a, b| (sign * a.1).total_cmp(&(sign * b.1))).unwrap_or_default();
        let value = match quantity {
            _ if value.is_infinite() => "infinite".to_owned(),
            Quantity::Wait | Quantity::AnswerSpeed => format::duration(value, self.asked.unit, 3),
            _ => format::percent(value),
        };
        let period = self.clock.stretch(index, index);
        format!(
            "For each period’s arrivals. It is {word} in {period}: {value}. The faint line is what each period would \
             settle to if it lasted for ever."
        )
    }
}
