//! Little's law: the area between the counts of entries and of exits, cut into strips both ways.

use models::unit::Unit;
use solvers::simulator::Live;

use super::QueueAnimation;
use crate::{Axis, Chart, Ink, Mark, Naming, Point, Series, format, round_up};

/// The beats across a chart. It turns half a page at a time, so that its axes hold still in between.
const PAGE: f64 = 24.0;

/// The part of the run in sight.
struct Page {
    from: f64,
    x: Axis,
    y: Axis,
    /// The counts of entries and of exits, with a point at each corner.
    entries: Vec<Point>,
    exits: Vec<Point>,
}

impl Page {
    fn new(live: &Live, beat: f64, unit: Option<Unit>) -> Self {
        let (now, half) = (live.totals().clock, round_up(PAGE / 2.0 * beat));
        let from = ((now / half).floor() - 1.0).max(0.0) * half;
        let (mut entries, mut exits) = (Vec::new(), Vec::new());
        let ends = live.trail_since(from).skip(1).map(|mark| mark.time).chain([now]);
        for (mark, until) in live.trail_since(from).zip(ends) {
            for time in [mark.time.max(from), until] {
                entries.push((time, mark.entered as f64));
                exits.push((time, (mark.entered - mark.present as u64) as f64));
            }
        }
        let left_before = exits.first().map_or(0.0, |point| point.1);
        // Someone who was overtaken is still here although its number has left. Make room for it, within reason.
        let oldest =
            live.stays().iter().find(|stay| stay.reaches(from)).map_or(left_before, |stay| stay.number as f64 - 1.0);
        let least = oldest.clamp(left_before - PAGE / 2.0, left_before);
        let height = (live.totals().entered as f64 - least).max(2.0 * half / beat);
        let y = Axis::states("Customers so far", least as usize, (least + round_up(height)) as usize);
        Self { from, x: Axis::linear(format::in_unit("Time", unit), from, from + 2.0 * half), y, entries, exits }
    }
}

fn shading(ink: Ink, points: Vec<Point>, spread: Vec<Point>) -> Series {
    Series { spread, ..Series::new("", ink, Mark::Band, points).named(Naming::None) }
}

impl QueueAnimation {
    /// The area in upright strips: at each time, its height is the number in the system.
    pub fn area_by_time(&self, unit: Option<Unit>) -> Chart {
        self.chart(|live| {
            let Page { x, y, entries, exits, .. } = Page::new(live, self.beat, unit);
            let gaps = exits.iter().zip(&entries).map(|(low, high)| (low.1, high.1)).collect();
            let series = vec![
                Series { name: "N(t), the gap".into(), ..shading(Ink::Simulated, entries.clone(), gaps) }
                    .named(Naming::Legend),
                Series::new("entered", Ink::Strong, Mark::Thin, entries),
                Series::new("left", Ink::Served, Mark::Thin, exits),
            ];
            let summary = "The counts of customers who have entered and who have left. \
                The gap between them is the number in the system.";
            Chart::new(x, y, series, summary)
        })
    }

    /// The same area in level strips, one for each customer's stay.
    pub fn area_by_customer(&self, unit: Option<Unit>) -> Chart {
        self.chart(|live| {
            let (Page { from, x, y, .. }, now) = (Page::new(live, self.beat, unit), live.totals().clock);
            let (mut series, mut outlines) = (Vec::new(), [Vec::new(), Vec::new()]);
            for stay in live.stays().iter().filter(|stay| stay.reaches(from)) {
                let (begin, end, top) = (stay.entered.max(from), stay.left.unwrap_or(now), stay.number as f64);
                let ink = if stay.left.is_some() { Ink::Simulated } else { Ink::Waiting };
                series.push(shading(ink, vec![(begin, top), (end, top)], vec![(top - 1.0, top); 2]));
                let corners = [
                    (begin, top),
                    (end, top),
                    (end, top - 1.0),
                    (begin, top - 1.0),
                    (begin, top),
                    (f64::NAN, f64::NAN),
                ];
                outlines[usize::from(stay.left.is_none())].extend(corners);
            }
            let [finished, unfinished] = outlines;
            series.push(Series::new("a stay that is over", Ink::Simulated, Mark::Thin, finished));
            series.push(Series::new("still here", Ink::Waiting, Mark::Thin, unfinished));
            let summary = "A bar for each of the latest customers, from its entry to its exit. \
                The bars have the same area as the gap between the two counts.";
            Chart::new(x, y, series, summary)
        })
    }

    /// The whole run's area by time, the same by customer, and the law that follows.
    pub fn littles_sums(&self) -> [String; 3] {
        let totals = self.live().map(Live::totals).unwrap_or_default();
        let (area, entered, unfinished) = (totals.area, totals.entered as f64, totals.unfinished_stays());
        let stays = totals.finished_stays + unfinished;
        let [area, finished, unfinished, stays, l, lambda, w] = [
            area,
            totals.finished_stays,
            unfinished,
            stays,
            area / totals.clock,
            entered / totals.clock,
            stays / entered,
        ]
        .map(format::figure);
        [
            format!("∫ N dt since the start = {area}"),
            format!("Stays over {finished} + still here {unfinished} = {stays}"),
            format!(
                "One area, counted twice. Divided by the time it is L = {l}; \
                 divided by the customers, W = {w}. They enter at the rate λ = {lambda}, so L = λW."
            ),
        ]
    }
}
