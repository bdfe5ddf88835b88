//! Marks an answer on a finished chart.

use models::Model;
use models::question::{Cut, Set, Statistic, Variable, numbered_labels};
use serde::{Deserialize, Serialize};
use solvers::question::Answer;

use super::Asked;
use crate::{Chart, Guide, Ink, Mark, Naming, Point, Series};

/// Violet, which stands for nothing else on the plots of states and of waits.
const INK: Ink = Ink::Nth(4);
/// The narrowest band, as a share of the axis, so that one state among thousands still shows.
const NARROWEST: f64 = 0.006;

#[derive(Serialize, Deserialize)]
pub(super) struct Shading {
    /// The question with its value.
    label: String,
    /// The stretches of the x axis that it covers.
    spans: Vec<(f64, f64)>,
    /// Where a percentile or a mean lies.
    place: Option<f64>,
    /// For a time, the colour of its tail's curve, and the points on it that matter.
    curve: Option<Ink>,
    points: Vec<Point>,
}

impl Shading {
    pub fn new(asked: &Asked, answer: &Answer, label: String) -> Self {
        let question = &asked.question;
        let servers = if let Model::Queue(queue) = &asked.model { queue.servers } else { None };
        let servers = servers.map_or(f64::INFINITY, |servers| servers as f64);
        let numbers = asked.model.chain().and_then(|chain| numbered_labels(&chain.labels));
        let place = match (&question.statistic, question.variable, numbers) {
            (Statistic::Quantile(_), _, Some(numbers)) => {
                numbers.iter().position(|&one| one == answer.value).map(|at| at as f64)
            }
            (_, _, Some(numbers)) if numbers.iter().zip(0..).any(|(&number, at)| number != f64::from(at)) => None,
            (Statistic::Quantile(_), Variable::Waiting, _) => Some(answer.value + servers),
            (Statistic::Mean, Variable::Waiting, _) => None,
            (Statistic::Quantile(_) | Statistic::Mean, ..) => Some(answer.value),
            _ => None,
        };
        let covered = match &question.statistic {
            Statistic::Probability(set) => set.as_states(question.variable, servers),
            Statistic::Quantile(_) => {
                place.map_or_else(Set::default, |place| Set::between(Cut::BOTTOM, Cut::above(place)))
            }
            _ => Set::default(),
        };
        let covered =
            question.given.iter().fold(covered, |set, (variable, given)| set.and(&given.as_states(*variable, servers)));
        let spans = match question.variable.is_time() {
            true => covered.ranges().iter().map(|(low, high)| (low.at.max(0.0), high.at)).collect(),
            false => covered.runs().into_iter().map(|(first, last)| (first - 0.5, last + 0.5)).collect(),
        };
        let curve = question.variable.is_time().then_some(if question.variable == Variable::Wait {
            Ink::Waiting
        } else {
            Ink::Theory
        });
        Self { label, spans, place: place.filter(|place| place.is_finite()), curve, points: answer.tails.clone() }
    }

    pub fn added_to(&self, mut chart: Chart) -> Chart {
        if chart.is_empty() {
            return chart;
        }
        let (left, right) = chart.x.range();
        // A band's ends must lie within the frame, rounding and all.
        let (inset, least) = (1e-9 * (right - left), NARROWEST * (right - left));
        let shown = self
            .spans
            .iter()
            .filter(|span| span.0 < right && span.1 >= left + f64::from(self.curve.is_none()) * inset)
            .map(|&(from, to)| {
                let extra = (least - (to - from)).max(0.0) / 2.0;
                ((from - extra).max(left + inset), (to + extra).min(right - inset))
            });
        let curve = chart.series.iter().find(|series| Some(series.ink) == self.curve && series.points.len() > 2);
        // A curve has a tint of its own under it, which two coats overcome.
        let coats = if curve.is_some() { 2 } else { 1 };
        let bands: Vec<Series> = shown.flat_map(|span| vec![band(span, curve); coats]).collect();
        let is_placed = self.place.is_some_and(|place| (left..=right).contains(&place));
        let outside = match self.place.or(self.spans.first().map(|span| span.0)) {
            Some(_) if is_placed || (self.place.is_none() && !bands.is_empty()) => "",
            Some(at) if at < left => " (off to the left)",
            Some(_) => " (off to the right)",
            None => "",
        };
        chart.series.splice(..0, bands);
        chart.guides.extend(self.place.filter(|_| is_placed).map(|place| Guide::vertical(place, "", Ink::Strong)));
        for &(time, tail) in self.points.iter().filter(|point| point.0 <= right) {
            let leader = Series::new("", Ink::Strong, Mark::Dashed, [(left, tail), (time, tail), (time, 0.0)]);
            chart.series.extend(
                [leader, Series::new("", Ink::Strong, Mark::Rings, [(time, tail)])].map(|one| one.named(Naming::None)),
            );
        }
        let (ink, mark) = if self.spans.is_empty() { (Ink::Strong, Mark::Dashed) } else { (INK, Mark::Band) };
        chart.series.insert(0, Series::new(format!("{}{outside}", self.label), ink, mark, []).named(Naming::Key));
        chart.summary += &format!(" Your question: {}{outside}.", self.label);
        chart
    }
}

/// Shading over a stretch of the x axis: under a tail's curve, or else behind the bars at full height.
fn band((from, to): (f64, f64), curve: Option<&Series>) -> Series {
    let points = curve.map_or(&[][..], |curve| &curve.points);
    let at = |x: f64| {
        let pair = points.windows(2).find(|pair| pair[0].0 <= x && x < pair[1].0);
        (x, pair.map_or(1.0, |pair| pair[0].1 + (pair[1].1 - pair[0].1) * (x - pair[0].0) / (pair[1].0 - pair[0].0)))
    };
    let within = points.iter().copied().filter(|point| from < point.0 && point.0 < to);
    let mut band =
        Series::new("", INK, Mark::Band, [at(from)].into_iter().chain(within).chain([at(to)])).named(Naming::None);
    // Twice the height, so that it also fills an axis that a drag is holding at its old range.
    band.spread = band.points.iter().map(|point| (0.0, if curve.is_some() { point.1 } else { 2.0 })).collect();
    band
}
