//! The three plans through the day.

use super::Plans;
use crate::schedule::by_period::over_periods;
use crate::{Axis, Chart, Ink, Mark, Series};

impl Plans {
    pub fn chart(&self) -> Chart {
        let clock = self.clock();
        let [exact, erlang, lagged] = self.named();
        let styles = [(exact, Ink::Backdrop), (erlang, Ink::Nth(1)), (lagged, Ink::Nth(0))];
        let series = styles.map(|((name, plan), ink)| {
            let staff: Vec<_> = plan.servers.iter().map(|&count| count as f64).collect();
            let mark = if ink == Ink::Backdrop { Mark::Bars(self.asked.schedule.period) } else { Mark::Thin };
            over_periods(name, ink, mark, (clock, clock), &staff)
        });
        let top = series.iter().map(Series::peak).fold(1.0, f64::max);
        let summary =
            format!("The staff in each period, under this plan and those of Erlang C. {}", self.headline(0.0));
        Chart::new(clock.period_axis(), Axis::up_to("Servers", top), series.to_vec(), summary)
            .found_by(self.staffing.exact.day.method)
    }
}
