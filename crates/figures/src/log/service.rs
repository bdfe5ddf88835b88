//! Service times beside the shapes fitted to them.

use models::distribution::Shape;
use solvers::log::{Fit, Service, ShapeFit};

use super::scale::{Scale, rough_time, time_text};
use super::{MODEL, greatest};
use crate::{Axis, Cell, Chart, Ink, Mark, Series, Table, format, round_up};

fn ink(fitted: &ShapeFit, shape: &Shape) -> Ink {
    if fitted.shape == *shape { MODEL } else { Ink::Nth([1, 2, 3, 5][fitted.family as usize]) }
}

/// `shape` is the one that the model takes.
pub(super) fn histogram(fit: &Fit, service: &Service, shape: &Shape) -> Chart {
    let scale = Scale::of_time(fit, service.mean.value);
    let width = service.bar_width * scale.factor;
    let shares = |density: &[f64]| -> Vec<_> {
        let bar = |(index, density): (usize, &f64)| (width * (index as f64 + 0.5), 100.0 * density * service.bar_width);
        density.iter().enumerate().map(bar).collect()
    };
    let mut series = vec![Series::new("recorded", Ink::Backdrop, Mark::Bars(width), shares(&service.density))];

    // The shape in use is drawn last, on top.
    let (others, taken): (Vec<_>, Vec<_>) = service.fits.iter().partition(|fitted| fitted.shape != *shape);
    for fitted in others.into_iter().chain(taken) {
        let mark = if fitted.shape == *shape { Mark::Line } else { Mark::Thin };
        let curve =
            Series::new(format!("{} fit", fitted.family.name()), ink(fitted, shape), mark, shares(&fitted.density));
        series.push(Series { is_smooth: true, ..curve });
    }
    let top = greatest(series.iter().map(Series::peak)).min(1.5 * series[0].peak());
    let x = Axis::linear(scale.label("Service time"), 0.0, width * service.density.len() as f64);
    let summary = format!("{} The curves are fitted shapes. {}", mean_words(fit, service), service.reason);
    Chart::new(x, Axis::up_to("Share (%)", top), series, summary).recorded()
}

pub(super) fn mean_words(fit: &Fit, service: &Service) -> String {
    format!("Service takes {} on average.", rough_time(fit, service.mean.value))
}

pub(super) fn quantile_chart(fit: &Fit, service: &Service, shape: &Shape) -> Chart {
    let Some(fitted) = service.fits.iter().find(|fitted| fitted.shape == *shape).or(service.fits.first()) else {
        return Chart::empty("The service times are too few, or too alike, for a shape to be fitted.");
    };
    let (scale, name) = (Scale::of_time(fit, service.mean.value), fitted.family.name());
    let pairs = fitted.quantiles.iter().zip(&service.quantiles).map(|(x, y)| (x * scale.factor, y * scale.factor));
    let dots = Series::new(format!("recorded, against {name}"), ink(fitted, shape), Mark::Dots, pairs);
    let end = round_up(greatest(dots.points.iter().map(|point| point.0.max(point.1))));
    let line = Series::new("a perfect fit", Ink::Reference, Mark::Dashed, [(0.0, 0.0), (end, end)]);
    let summary = format!(
        "The recorded service times against those of the fitted {name} shape, rank by rank. Dots above the line are \
         longer than the shape expects."
    );
    let [x, y] = ["Fitted", "Recorded"].map(|name| Axis::linear(scale.label(name), 0.0, end));
    Chart::new(x, y, vec![line, dots], summary).recorded()
}

/// The fitted shapes, likeliest first, with the one in use marked.
pub fn ranking(fit: &Fit, service: &Service, shape: &Shape) -> Option<Table> {
    let best = service.fits.first()?.log_likelihood;
    let row = |fitted: &ShapeFit| {
        let scv = format::trimmed(fitted.scv.value, 2);
        let scv = Scale::PLAIN.interval(fitted.scv).map_or(scv.clone(), |interval| format!("{scv} ({interval})"));
        let behind = Cell::Coordinate(format::rounded(best - fitted.log_likelihood, 3));
        let cells = [time_text(fit, fitted.mean), scv, format::percent(fitted.distance)].map(Cell::Text);
        Table::row(fitted.family.name(), cells.into_iter().chain([behind]))
    };
    let headings = ["Shape", "Mean", "c²", "Worst miss", "Log likelihood behind"].map(String::from).to_vec();
    let table = Table::new("Fitted shapes, likeliest first", headings, service.fits.iter().map(row).collect());
    Some(Table { current: service.fits.iter().position(|fitted| fitted.shape == *shape), ..table })
}
