//! What a sweep shows where its measure is infinite throughout: the mean number present at a fixed time.

use numerics::deferred;
use numerics::error::Result;
use numerics::work::Work;
use solvers::queue::Transient;
use solvers::report::Method;

use super::Sweep;
use crate::queue::natural_horizon;
use crate::sweep::{curve, or_gap};
use crate::{Axis, Chart, Ink, Mark, Naming, format};

const POINTS: usize = 12;
/// The work spent on the paths at each point that is simulated.
const EFFORT: f64 = 3e7;

deferred!(
    pub(super) fn mean_at_a_time(sweep: &Sweep, work: &Work) -> Result<Chart> {
        let (queue, across) = (&sweep.subject.queue, sweep.columns.parameter);
        let xs = sweep.columns.points(POINTS, queue, &[]);
        let time = natural_horizon(across.set(queue, xs[xs.len() / 2]).as_ref().unwrap_or(queue), 0);
        let (mut means, mut half_widths, mut method) = (Vec::new(), Vec::new(), Method::Exact);
        for &x in &xs {
            let (mut mean, mut half_width) = (f64::NAN, 0.0);
            if let Some(queue) = across.set(queue, x) {
                let transient = Transient { queue: &queue, start: 0, times: &[time], effort: EFFORT };
                let solved = transient.solve(work, &mut |snapshot| mean = snapshot.mean);
                if let Some(solved) = or_gap(solved.map(Some), None)? {
                    method = method.max(solved.method());
                    half_width = transient.half_widths(&solved, None).pop().unwrap_or(0.0);
                }
            }
            means.push(mean);
            half_widths.push(half_width);
        }
        let is_solved = method < Method::Simulated;
        let line =
            curve("mean", if is_solved { Ink::Theory } else { Ink::Simulated }, Mark::Line, &xs, means.into_iter());
        let line = line.plus_minus(if is_solved { &[] } else { &half_widths }).named(Naming::Quiet);
        let moment = format::time(time, sweep.subject.unit);
        let y = Axis::up_to(format!("Mean number at t = {moment}"), line.peak());
        let summary = format!("The mean number in the system at time {moment} as {} changes.", across.symbol());
        let mut chart = Chart::new(sweep.columns.axis(), y, vec![line], summary);
        chart.add_note(&format!(
            "{} is infinite throughout, so this is the mean number present at t = {moment}, from empty.",
            sweep.measure.short()
        ));
        Ok(chart.found_by(method))
    }
);
