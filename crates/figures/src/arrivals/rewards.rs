//! Renewal rewards: what is earned in the long run is one interval's mean reward over its mean length.

use models::renewal::Renewal;
use numerics::error::Result;
use numerics::work::Work;
use solvers::renewal::Epoch;
use solvers::report::Method;

use super::{Arrivals, MAX_SHOWN, POINTS, TopicFigures, around, curve, running_total};
use crate::{Axis, Chart, Guide, Ink, Mark, Naming, Point, Series, evenly, format, round_up, tick_step};

impl Arrivals {
    pub(super) fn rewards(&self, window: f64, work: &Work) -> Result<TopicFigures> {
        let (model, lambda) = (&self.model, self.model.lambda);
        let (rate, paths) = (model.reward_rate(), self.long_paths(work)?);
        let worth = |event: &Epoch| model.reward_for(event.interval);
        let totals = self.totals(&paths, &worth, work)?;
        let size = Renewal { reward: model.reward.map(f64::abs), ..model.clone() }.reward_rate();
        // A very busy process is shown only as far as its events can be told apart.
        let end = window.min(paths[0][MAX_SHOWN].time).max(f64::MIN_POSITIVE);
        let [each, _, per_square] = model.reward;
        let best = (per_square * model.interval.moment(2) / each).sqrt();
        let best = if best > 0.0 && best.is_finite() { best } else { f64::NAN };
        let remarks = match best {
            _ if rate.is_infinite() => "The rate is infinite because the intervals have infinite variance.".to_owned(),
            best if best.is_nan() => "An interval of length X earns r₀ + r₁X + r₂X² at its end.".to_owned(),
            best => {
                let extreme = if each > 0.0 { "least" } else { "greatest" };
                format!(
                    "An interval of length X earns r₀ + r₁X + r₂X² at its end. The rate is {extreme} at λ = {}.",
                    format::brief(best)
                )
            }
        };
        Ok(TopicFigures {
            topic: "rewards".into(),
            sentence: format!(
                "An interval earns {} and lasts {} on average, so the long-run reward rate is {}.",
                format::brief(rate / lambda),
                self.time(1.0 / lambda),
                format::brief(rate)
            ),
            remarks,
            method: Method::Exact,
            numbers: [rate / lambda, 1.0 / lambda, rate, model.mean_inspected() / 2.0],
            charts: [
                self.earnings(&running_total(&paths[0], worth), end, rate),
                self.settling("R(t)/t", &totals, (1.0 / lambda, false), rate, size),
                self.age(&paths[0], end),
                self.rate_curve(size),
            ],
        })
    }

    fn earnings(&self, total: &[Point], end: f64, rate: f64) -> Chart {
        let shown = &total[..total.partition_point(|point| point.0 <= end)];
        let earned = shown.last().map_or(0.0, |last| last.1);
        let path = [(0.0, 0.0)].into_iter().chain(shown.iter().copied()).chain([(end, earned)]);
        let mut series = vec![Series::new("one simulated path", Ink::Simulated, Mark::Steps, path)];
        series.extend(
            rate.is_finite()
                .then(|| Series::new("long-run rate × t", Ink::Theory, Mark::Line, curve(end, |t| rate * t))),
        );
        let summary = format!("This path has earned {} by time {}.", format::brief(earned), self.time(end));
        Chart::new(self.time_axis("Time t", end), around("Reward so far, R(t)", &series), series, summary)
            .found_by(Method::Simulated)
    }

    /// The area under each tooth is X²/2, so the mean age is a reward rate too.
    fn age(&self, path: &[Epoch], end: f64) -> Chart {
        let shown = &path[..path.partition_point(|event| event.time <= end)];
        let teeth = shown.iter().flat_map(|event| [(event.time, event.interval), (event.time, 0.0)]);
        let last = (end, end - shown.last().map_or(0.0, |event| event.time));
        let series = Series::new(
            "one simulated path",
            Ink::Simulated,
            Mark::Area,
            [(0.0, 0.0)].into_iter().chain(teeth).chain([last]),
        );
        let mean = self.model.mean_inspected() / 2.0;
        let y = Axis::up_to(format::in_unit("Time since the last event", self.unit), series.peak());
        let summary = format!(
            "Each tooth has area X²/2, so the time since the last event averages E[X²]/2E[X] = {}.",
            self.time(mean)
        );
        let mut chart = Chart::new(self.time_axis("Time t", end), y, vec![series], summary);
        chart.guides.extend(
            mean.is_finite()
                .then(|| Guide::horizontal(mean, format!("long-run mean {}", self.time(mean)), Ink::Theory)),
        );
        chart.found_by(Method::Simulated)
    }

    fn rate_curve(&self, size: f64) -> Chart {
        let (lambda, rate) = (self.model.lambda, self.model.reward_rate());
        if !size.is_finite() {
            return Chart::empty(
                "The rate is infinite at every λ. Set r₂ to zero, or choose a shape with finite variance.",
            );
        }
        let end = tick_step(2.5 * lambda);
        let rate_at = |lambda: f64| (lambda, Renewal { lambda, ..self.model.clone() }.reward_rate());
        let line = Series::new(
            "long-run rate",
            Ink::Theory,
            Mark::Line,
            evenly(end / POINTS as f64, end, POINTS).into_iter().map(rate_at),
        );
        let top = round_up(2.5 * size);
        let range = |sign: f64| if line.points.iter().any(|point| sign * point.1 > 0.0) { sign * top } else { 0.0 };
        let y = Axis::linear("Reward per unit of time", range(-1.0), if range(-1.0) < 0.0 { range(1.0) } else { top });
        let here = Series::new("now", Ink::Strong, Mark::Handle, [(lambda, rate)]).named(Naming::None);
        let summary = format!(
            "The rate is r₀λ + r₁ + r₂(1 + c²)/λ, which is {} at λ = {}.",
            format::brief(rate),
            format::brief(lambda)
        );
        Chart::new(Axis::linear("Rate of events λ", 0.0, end), y, vec![line, here], summary)
    }
}
