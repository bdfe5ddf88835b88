//! Charts for the questions that none of a tab's own plots would answer.

use models::Model;
use models::question::Variable;
use models::renewal::Renewal;
use numerics::Pmf;
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};
use solvers::question::Answer;
use solvers::report::Method;

use super::Asked;
use crate::chain::{short, state_inks};
use crate::queue::ink_of_state;
use crate::stationary::{MAX_BARS, round_ends, sampling_note};
use crate::{Axis, Chart, Ink, Mark, Series, birth_death, cumulative, evenly, format, round_up, sample_states};

const POINTS: usize = 161;
/// Bars below this share of the tallest are left out of the frame.
const FAINT: f64 = 1e-3;

impl Asked {
    /// With its title.
    pub(super) fn own_chart(&self, answer: &Answer, work: &Work) -> Result<Option<(String, Chart)>> {
        Ok(match (&self.model, answer.distribution.as_ref().zip(self.question.time)) {
            (Model::Renewal(model), _) if self.question.variable == Variable::Interval => {
                work.spend(
                    2.0 * POINTS as f64 * model.interval.curve_cost(),
                    BudgetHint("interval", "Choose a simpler shape."),
                )?;
                Some(("Length of an interval".into(), self.intervals(model, answer)))
            }
            (_, Some((pmf, time))) => {
                let method = match self.model {
                    _ if answer.is_sampled => Method::Simulated,
                    Model::Queue(_) => answer.method,
                    _ => Method::Exact,
                };
                let moment = self.moment(time);
                Some((format!("Distribution at {moment}"), self.at_moment(pmf, &moment).found_by(method)))
            }
            _ => None,
        })
    }

    fn at_moment(&self, pmf: &Pmf, moment: &str) -> Chart {
        let floor = FAINT * pmf.mass.iter().copied().fold(0.0, f64::max);
        let visible =
            pmf.mass.iter().position(|&mass| mass > floor).zip(pmf.mass.iter().rposition(|&mass| mass > floor));
        let Some(bulk) = visible.map(|(low, high)| (pmf.first + low, pmf.first + high)) else {
            return Chart::empty(format!(
                "By {moment} the process is beyond the states that can be drawn. Ask about an earlier time."
            ));
        };
        let framed = |label: &str, last_state| {
            let (first, last) = round_ends(bulk, last_state);
            (Axis::states(label, first, last), sample_states(first, last, MAX_BARS))
        };
        let (x, (states, stride)) = match &self.model {
            Model::Queue(queue) => framed("Number in system", queue.last_state()),
            Model::Schedule(schedule) => framed("Number in system", schedule.capacity),
            Model::BirthDeath(model) => framed("State n", model.last),
            Model::Renewal(_) => framed("Number of events", None),
            Model::Chain(chain) => (
                Axis::named("State", chain.labels.iter().map(|label| short(label)).collect()),
                ((0..chain.size()).collect(), 1),
            ),
        };
        let points = states.iter().map(|&state| (state as f64, pmf.at(state)));
        let bars = Series::new(format!("at {moment}"), Ink::Theory, Mark::Bars(stride as f64), points);
        let bars = match &self.model {
            Model::Queue(queue) => bars.by_state(&|state| ink_of_state(queue, state)),
            Model::BirthDeath(model) => bars.by_state(&|state| birth_death::ink_of_state(model, state)),
            Model::Chain(chain) => {
                let inks = state_inks(chain);
                bars.by_state(&|state| inks[state])
            }
            Model::Renewal(_) | Model::Schedule(_) => bars,
        };
        let series = vec![bars.summed(cumulative::of_pmf(pmf, &states))];
        let y = Axis::up_to(format!("Chance at {moment}"), (1.02 * floor / FAINT).min(1.0));
        Chart::new(x, y, series, format!("The probability of each state at {moment}.{}", sampling_note(stride)))
    }

    fn intervals(&self, model: &Renewal, answer: &Answer) -> Chart {
        let usual = 1.2 * model.interval.exceeded_with(0.02) / model.lambda;
        let named = answer.tails.iter().map(|point| 1.2 * point.0).filter(|&time| time < 4.0 * usual);
        let end = round_up(named.fold(usual, f64::max));
        let points = evenly(0.0, end, POINTS).into_iter().map(|time| (time, model.interval.tail(model.lambda * time)));
        Chart::new(
            Axis::linear(format::in_unit("Time t", self.unit), 0.0, end),
            Axis::linear("Share of intervals", 0.0, 1.0),
            vec![Series::new("P(interval > t)", Ink::Theory, Mark::Line, points)],
            "The chance that an interval lasts longer than t.",
        )
    }
}

/// A question's own chart, with the log scale of the one that it replaces, and what a scrubber has laid over that.
pub(super) fn in_place_of(own: &Chart, usual: &Chart) -> Chart {
    let mut chart = own.clone();
    if chart.is_empty() || usual.x.label != own.x.label {
        return chart;
    }
    if usual.y.is_log() {
        let peak = own.series.iter().map(Series::peak).fold(0.0, f64::max);
        chart.y = Axis::log(&own.y.label, FAINT * FAINT * peak, peak);
    }
    let is_scrubbed = |series: &&Series| series.ink == Ink::Strong && series.name.starts_with("at ");
    chart.series.extend(usual.series.iter().filter(is_scrubbed).cloned());
    chart
}
