//! The arrival rate over the day, and whether arrivals look Poisson.

use solvers::log::{Arrivals, Fit, Pattern};

use super::scale::{Scale, Timeline, WEEKDAYS, rate_beside, time_text};
use super::{MODEL, RECORDED, counted, greatest};
use crate::{Axis, Cell, Chart, Ink, Mark, Series, Table, evenly, format, round_up};

pub(super) fn rate_chart(fit: &Fit, arrivals: &Arrivals) -> Chart {
    let (profile, mean) = (&arrivals.profile, arrivals.rate.value);
    let (timeline, scale) = (Timeline::of(fit, profile), Scale::of_rate(fit, mean));
    let name = match profile.days {
        1 => "recorded, 95% intervals".to_owned(),
        days => format!("mean of {}, 95% intervals", counted(days, "day")),
    };
    let rates = profile.rates.iter().map(|rate| rate.value * scale.factor);
    let mut bars = timeline.series(name, Ink::Backdrop, timeline.bars(), rates);
    bars.spread = profile.rates.iter().map(|rate| (rate.low * scale.factor, rate.high * scale.factor)).collect();
    let top = greatest(bars.spread.iter().map(|spread| spread.1)).min(2.0 * bars.peak()).max(bars.peak());
    let y = Axis::up_to(scale.label("Arrivals"), top);
    let overall = timeline.series("overall", MODEL, Mark::Dashed, profile.rates.iter().map(|_| mean * scale.factor));
    Chart::new(timeline.axis(true), y, vec![bars, overall], rate_words(fit, arrivals)).recorded()
}

pub(super) fn rate_words(fit: &Fit, arrivals: &Arrivals) -> String {
    let (rates, mean) = (&arrivals.profile.rates, arrivals.rate.value);
    let peak = greatest(rates.iter().map(|rate| rate.value));
    let busiest = rates.iter().position(|rate| rate.value == peak).unwrap_or(0);
    let course = match arrivals.rate_changes {
        true => {
            let when = Timeline::of(fit, &arrivals.profile).span(busiest);
            format!(", and peak at {} in {when}", rate_beside(fit, peak, mean, 2))
        }
        false => ", with no clear peak".to_owned(),
    };
    format!("Arrivals average {}{course}.", rate_beside(fit, mean, mean, 2))
}

pub(super) fn gap_chart(arrivals: &Arrivals) -> Chart {
    let test = &arrivals.poisson;
    let end = round_up(greatest(test.gap_tail.iter().map(|point| point.0)).clamp(3.0, 10.0));
    let poisson = evenly(0.0, end, 61).into_iter().map(|gap| (gap, (-gap).exp()));
    let series = vec![
        Series::new("recorded", RECORDED, Mark::Line, test.gap_tail.iter().copied()),
        Series::new("if Poisson (exact)", MODEL, Mark::Dashed, poisson),
    ];
    let (x, y) = (Axis::linear("Gap, in mean gaps", 0.0, end), Axis::linear("Share longer", 0.0, 1.0));
    Chart::new(x, y, series, test.pattern.sentence()).recorded()
}

/// The pattern in plain words, and then the evidence.
pub fn poisson_words(fit: &Fit, arrivals: &Arrivals) -> (String, String) {
    let test = &arrivals.poisson;
    let mut evidence = Vec::new();
    if test.pattern != Pattern::TooFew && test.scv.is_finite() {
        let scv = format::trimmed(test.scv, 2);
        evidence
            .push(format!("Allowing for the changing rate, their variability c² is {scv}; Poisson arrivals have 1."));
    }
    evidence.extend(match test.p_value {
        ..0.001 => Some("The test gives p < 0.001.".to_owned()),
        0.001.. => Some(format!("The test gives p = {}.", format::trimmed(test.p_value, 2))),
        _ => None,
    });
    if test.resolution > 0.0 {
        evidence.push(format!("It allows for times rounded to {}.", time_text(fit, test.resolution)));
    }
    (test.pattern.sentence().to_owned(), evidence.join(" "))
}

/// `None` unless the log has more than one day of the week.
pub fn weekday_table(arrivals: &Arrivals) -> Option<Table> {
    let days = WEEKDAYS.into_iter().zip(arrivals.by_weekday).filter(|day| day.1.is_finite());
    let rows: Vec<_> =
        days.map(|(name, mean)| Table::row(name, [Cell::Coordinate(format::rounded(mean, 3))])).collect();
    let caption = if arrivals.days_differ { "The days differ by more than chance." } else { "The days are alike." };
    (rows.len() > 1).then(|| Table::new(caption, vec!["Day".into(), "Mean arrivals, recorded".into()], rows))
}
