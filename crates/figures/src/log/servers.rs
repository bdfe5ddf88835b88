//! The number in service, and so the likely number of servers.

use solvers::log::{Fit, Profile, Servers};

use super::scale::Timeline;
use super::{MODEL, RECORDED, counted, greatest};
use crate::{Axis, Chart, Guide, Ink, Mark, Series, format, round_up};

pub(super) fn words(servers: &Servers) -> String {
    let (likely, most) = (counted(servers.likely, "server"), format::whole(servers.most));
    match servers {
        Servers { is_least: true, .. } => {
            format!("There must have been at least {likely}: that many were busy at once.")
        }
        Servers { changes: true, usual: (low, high), .. } => {
            format!("The staff changes, mostly between {low} and {high}. The usual number is {likely}.")
        }
        _ => format!("The log suggests {likely}. The most in service at once was {most}."),
    }
}

pub(super) fn by_period(fit: &Fit, servers: &Servers, profile: &Profile) -> Chart {
    let timeline = Timeline::of(fit, profile);
    let busy = timeline.series("mean in service", Ink::Backdrop, timeline.bars(), servers.mean_busy.iter().copied());
    let staff = timeline.series("likely staff", RECORDED, Mark::Line, servers.staff.iter().map(|&staff| staff as f64));
    framed(timeline.axis(true), [busy].into_iter().chain(servers.changes.then_some(staff)).collect(), servers)
}

pub(super) fn course(fit: &Fit, servers: &Servers) -> Chart {
    let steps = &servers.course;
    let (Some(first), Some(last)) = (steps.first(), steps.last()) else { return Chart::empty(words(servers)) };
    let step = steps.windows(2).map(|pair| pair[1].0 - pair[0].0).reduce(f64::min).unwrap_or(1.0);
    let timeline = Timeline::new(fit, first.0, step, ((last.0 - first.0) / step).round() as usize + 1);
    let series = |name, ink, pick: fn(&(f64, f64, f64)) -> f64| {
        let points = steps.iter().map(|one| (timeline.place(one.0 - first.0 + step / 2.0), pick(one)));
        Series::new(name, ink, timeline.bars(), points)
    };
    let series = vec![series("most at once", Ink::Backdrop, |one| one.2), series("mean", Ink::Reference, |one| one.1)];
    framed(timeline.axis(false), series, servers)
}

fn framed(x: Axis, series: Vec<Series>, servers: &Servers) -> Chart {
    let likely = servers.likely as f64;
    let top = round_up(1.15 * greatest(series.iter().map(Series::peak).chain([likely])));
    let guide = Guide::horizontal(likely, format!("s = {}", format::whole(servers.likely)), MODEL);
    Chart { guides: vec![guide], ..Chart::new(x, Axis::linear("Servers", 0.0, top), series, words(servers)) }.recorded()
}
