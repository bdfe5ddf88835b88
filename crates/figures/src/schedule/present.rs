//! The number present: through the day, and its distribution at one time.

use super::measures::greatest;
use super::solved::Moment;
use super::{Quantity, SolvedDay};
use crate::queue::pin_name;
use crate::stationary::round_ends;
use crate::{Axis, Chart, Ink, Mark, Naming, Series, format};

/// The steady state may stretch the axis to this many times what the day needs.
const STEADY_REACH: f64 = 1.3;

impl SolvedDay {
    pub fn present_chart(&self, pins: &[Self]) -> Chart {
        let (clock, schedule) = (self.clock, &self.asked.schedule);
        let means = |name: &str, ink, mark, solved: &Self| {
            let place = |time: f64| self.on_grid(time + clock.offset_of(solved.clock));
            Series::new(name, ink, mark, solved.moments.iter().map(|moment| (place(moment.time), moment.mean)))
        };
        let steps = |name: &str, ink, values: &[f64]| {
            let points = values.iter().chain(values.last()).enumerate();
            Series::new(name, ink, Mark::Steps, points.map(|(index, &value)| (clock.start(index), value)))
        };
        let mut band = means("10% to 90%", Ink::Theory, Mark::Band, self);
        band.spread = self.moments.iter().map(|moment| moment.band).collect();
        let staff: Vec<f64> = schedule.periods.iter().map(|period| period.servers as f64).collect();
        let steady = self.steady_values(Quantity::Present);
        let peak = greatest(band.spread.iter().map(|band| band.1));
        let mut series = vec![band, steps("staff", Ink::Strong, &staff)];
        for (index, pin) in pins.iter().enumerate() {
            series.push(means(&pin_name(index), Ink::Pin(index), Mark::Thin, pin));
        }
        series.push(means("mean", Ink::Theory, Mark::Line, self));
        let peak = greatest(series.iter().map(Series::peak)).max(peak);
        series.insert(2, steps(self.steady_name(), Ink::Reference, &steady).named(Naming::Key));
        let y = Axis::up_to("Customers", (1.02 * peak).max(greatest(steady).min(STEADY_REACH * peak)).max(1.0));
        let fullest = self.nearest(self.fullest()).map_or(0.0, |moment| moment.mean);
        let summary = format!(
            "The number waiting or in service peaks at {}, with a mean of {}. The band lies between its 10% and 90% \
             quantiles. The steps are the staff, and what each period would settle to if it lasted for ever.",
            clock.moment(self.fullest()),
            format::brief(fullest)
        );
        self.qualified(Chart::new(clock.axis(), y, series, summary), pins)
    }

    /// A time, made equal to the grid's if only rounding parts them, so that they share a row of the table.
    fn on_grid(&self, time: f64) -> f64 {
        let slack = 1e-9 * self.clock.length();
        let next = self.grid.times.get(self.grid.times.partition_point(|&known| known < time - slack));
        next.copied().filter(|known| known - time <= slack).unwrap_or(time)
    }

    /// The distribution at the solved time nearest to `time`.
    pub fn moment_chart(&self, time: f64, pins: &[Self]) -> Chart {
        let Some(moment) = self.nearest(time) else { return Chart::default() };
        let (schedule, points) = (&self.asked.schedule, &moment.pmf.0);
        let servers = schedule.periods[self.clock.index_at(moment.time)].servers;
        let ink = |state: usize| match state {
            _ if schedule.capacity == Some(state) => Ink::Lost,
            _ if state >= servers => Ink::Waiting,
            _ => Ink::Served,
        };
        let spacing = points.windows(2).next().map_or(1.0, |pair| pair[1].0 - pair[0].0);
        let bars = Series::new("π(t)", Ink::Theory, Mark::Bars(spacing), points.iter().copied()).by_state(&ink);
        let key = |name, ink| Series::new(name, ink, Mark::Bars(1.0), []).named(Naming::Key);
        let mut series =
            vec![bars.named(Naming::Quiet), key("a server is free", Ink::Served), key("all busy", Ink::Waiting)];
        series.extend(schedule.capacity.map(|_| key("full", Ink::Lost)));
        for (index, pin) in pins.iter().enumerate() {
            let own_time = moment.time - self.clock.offset_of(pin.clock);
            let is_same = |other: &&Moment| (other.time - own_time).abs() <= 1e-9 * pin.clock.length();
            let points = pin.nearest(own_time).filter(is_same).map(|other| other.pmf.0.clone());
            series.push(Series::new(pin_name(index), Ink::Pin(index), Mark::Thin, points.unwrap_or_default()));
        }
        // The axes suit the whole day where they can, so that they hold still while it plays.
        let all = || pins.iter().chain([self]).flat_map(|solved| &solved.moments);
        let reach = greatest(all().map(|moment| 2.0 * moment.band.1 - moment.mean).chain([moment.band.1 + 2.0]));
        let (first, last) = round_ends((0, reach.ceil() as usize), schedule.capacity);
        let middle = self.nearest(self.clock.length() / 2.0).map_or(&[][..], |middle| &middle.pmf.0);
        let peak = greatest(series.iter().map(Series::peak).chain(middle.iter().map(|point| point.1)));
        let summary = format!(
            "At {} the mean number present is {}, and the chance that no server is free is {}.",
            self.clock.moment(moment.time),
            format::brief(moment.mean),
            format::percent(moment.all_busy)
        );
        let x = Axis::states(format!("Present at {}", self.clock.moment(moment.time)), first, last);
        let y = Axis::up_to("Probability", (1.02 * peak).min(1.0));
        self.qualified(Chart::new(x, y, series, summary), pins)
    }
}
