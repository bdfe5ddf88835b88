//! Arrivals that come counted by period, and counting those that do not.

use models::distribution::Shape;
use models::log::{Clock, Count, DAY, Data, HOUR, Rows};
use models::message::grouped;
use numerics::error::{Error, Result};

use super::arrivals::{Day, by_weekday, days_differ, differ, profile_days};
use super::grid::{DUST, Demands, Grid, is_multiple};
use super::interval::{Moments, chi_square_tail};
use super::opening::{LEAST_CLOSURE, PLAINLY_MISSING, STRAYS};
use super::poisson::{MATERIAL_DISPERSION, SIGNIFICANT};
use super::{Arrivals, Days, Estimate, Fit, Kind, Pattern, PoissonTest, Profile, Servers, Service, Settings, words};

const MAX_COUNTS: usize = 1_000_000;

/// The arrivals in each period from the first one's to the last one's. Periods begin at whole multiples of `period`.
pub fn count_by_period(data: &Data, period: f64, days: Days) -> Result<Vec<f64>> {
    let refuse = |why: &str| Err(Error::new("period", why));
    let arrivals: Box<dyn Iterator<Item = (f64, f64)>> = match &data.rows {
        Rows::Log(log) if !log[0].arrival.is_nan() => Box::new(log.iter().map(|one| (one.arrival, 1.0))),
        Rows::Counts(counts) if is_multiple(period, counts.period) => {
            Box::new(counts.rows.iter().map(|row| (row.start, row.arrivals)))
        }
        Rows::Counts(_) => return refuse("Counts cannot be split. Give a whole multiple of the file’s own period."),
        _ => return refuse("The data has no arrivals to count. Leave out period."),
    };
    let (mut counts, mut first) = (Vec::new(), None);
    for (time, count) in arrivals.filter(|arrival| days.include(data.clock, arrival.0)) {
        let place = (time / period + DUST).floor();
        let index = place - *first.get_or_insert(place);
        if !(0.0..MAX_COUNTS as f64).contains(&index) {
            return refuse(&format!("The limit is {} periods. Give a longer period.", grouped(MAX_COUNTS as u64)));
        }
        counts.resize(counts.len().max(index as usize + 1), 0.0);
        counts[index as usize] += count;
    }
    Ok(counts)
}

pub(super) fn fit(rows: &[Count], step: f64, clock: Clock, settings: &Settings) -> Result<Fit> {
    let total: f64 = rows.iter().map(|row| row.arrivals).sum();
    if !total.is_normal() {
        return Err(Error::new("data", "Every count is zero. Choose the column that counts the arrivals."));
    }
    let mut fit = Fit::blank(Kind::Counts, clock, total.round() as usize);
    let open = while_open(rows, step, clock, total);
    let closures = open.windows(2).filter(|pair| pair[1].start - pair[0].start > 1.5 * step).count();
    let open_time = step * open.len() as f64;
    let closed_time = step + rows[rows.len() - 1].start - rows[0].start - open_time;
    fit.notes.extend((closed_time > step / 2.0).then(|| words::closures(closures.max(1), closed_time)));

    let demands =
        Demands { clock, step, origin: rows[0].start.rem_euclid(step), wanted: settings.period.or(Some(step)) };
    let grid = Grid::covering(open.iter().map(|row| (row.start, row.arrivals)), &demands);
    fit.notes.extend(words::period_passed_over(settings.period, grid.period));
    let placed = || open.iter().filter_map(|row| Some((grid.index(row.start)?, row)));
    let (mut counts, mut exposure) = (vec![0.0; grid.count], vec![0.0; grid.count]);
    let (mut service, mut staff) = (vec![Moments::default(); grid.count], vec![Moments::default(); grid.count]);
    let mut mean_service = Moments::default();
    for (index, row) in placed() {
        counts[index] += row.arrivals;
        exposure[index] += step;
        service[index].add(row.mean_service, row.arrivals);
        mean_service.add(row.mean_service, row.arrivals);
        staff[index].add(row.staff, 1.0);
    }
    let expected = |row: &Count| grid.index(row.start).map_or(0.0, |index| counts[index] * step / exposure[index]);
    let each_day = || open.chunk_by(|a, b| grid.locate(a.start).0 == grid.locate(b.start).0);
    let day = |rows: &[Count]| Day {
        opens: grid.start + grid.locate(rows[0].start).0 * DAY,
        arrivals: rows.iter().map(|row| row.arrivals).sum(),
        expected: rows.iter().map(expected).sum(),
    };
    let days: Vec<Day> = each_day().map(day).filter(|_| grid.is_daily).collect();
    let cells = each_day()
        .zip(&days)
        .flat_map(|(rows, day)| rows.iter().map(|row| (row.arrivals, expected(row) * day.arrivals / day.expected)));
    let poisson = test(cells, (days.len() + counts.iter().filter(|&&count| count > 0.0).count()) as f64 - 1.0);
    let dispersion = if poisson.pattern == Pattern::Bursty { poisson.scv } else { 1.0 };
    let rates: Vec<Estimate> =
        counts.iter().zip(&exposure).map(|(&n, &time)| Estimate::rate(n, time, dispersion)).collect();
    let open_periods: Vec<_> =
        counts.iter().copied().zip(exposure.iter().copied()).filter(|pair| pair.1 > 0.0).collect();
    let in_a_day = rates.iter().map(|rate| rate.value * grid.period).sum();

    fit.service = mean_service.mean().is_normal().then(|| service_of(&mean_service));
    fit.servers = servers_of(&staff, &rates, &service);
    fit.arrivals = Some(Arrivals {
        rate: Estimate::rate(total, open_time, dispersion),
        open_time,
        closures,
        rate_changes: differ(&open_periods, dispersion),
        days_differ: days_differ(&days, dispersion),
        by_weekday: by_weekday(&days, clock, in_a_day),
        poisson,
        profile: Profile {
            start: grid.start,
            period: grid.period,
            days: profile_days(&grid, &days),
            rates,
            mean_service: service.iter().map(Moments::mean).collect(),
            mean_wait: vec![f64::NAN; grid.count],
        },
    });
    Ok(fit)
}

/// Leaves out each run of zeros that is too long for chance, given what its hours bring on other days. Hours that never
/// bring anyone are held against the whole log's mean.
fn while_open(rows: &[Count], step: f64, clock: Clock, total: f64) -> Vec<Count> {
    let hour_of = |row: &Count| (row.start / HOUR).floor().rem_euclid(24.0) as usize % 24;
    let (mean, mut by_hour) = (total / rows.len() as f64, [Moments::default(); 24]);
    rows.iter().for_each(|row| by_hour[hour_of(row)].add(row.arrivals, 1.0));
    let is_closed = |run: &[Count]| {
        let usual = || run.iter().map(|row| by_hour[hour_of(row)].mean());
        let always_empty = usual().filter(|&usual| usual <= STRAYS * mean).count() as f64;
        let is_routine = step * always_empty >= LEAST_CLOSURE && mean * always_empty > PLAINLY_MISSING;
        let is_long = run[0].arrivals == 0.0 && clock.has_unit() && step * run.len() as f64 >= LEAST_CLOSURE;
        is_long && (is_routine || usual().sum::<f64>() > PLAINLY_MISSING)
    };
    let runs = rows.chunk_by(|a, b| (a.arrivals == 0.0) == (b.arrivals == 0.0));
    runs.filter(|run| !is_closed(run)).flatten().copied().collect()
}

/// Pearson's test of each count against what its time of day and its day's total lead one to expect. One day alone
/// cannot tell chance from a changing rate.
fn test(cells: impl Iterator<Item = (f64, f64)>, parameters: f64) -> PoissonTest {
    let terms = Moments::of(cells.filter(|cell| cell.1 > 0.0).map(|(count, mean)| (count - mean).powi(2) / mean));
    let freedom = terms.count - parameters;
    let statistic = terms.mean() * terms.count;
    let (scv, above) = (statistic / freedom, chi_square_tail(statistic, freedom));
    let p_value = 2.0 * above.min(1.0 - above);
    let pattern = match p_value < SIGNIFICANT {
        _ if freedom < 10.0 => Pattern::TooFew,
        false => Pattern::Poisson,
        true if scv > MATERIAL_DISPERSION => Pattern::Bursty,
        true if scv < 1.0 / MATERIAL_DISPERSION => Pattern::Regular,
        true => Pattern::NearlyPoisson,
    };
    let (p_value, scv) = if pattern == Pattern::TooFew { (f64::NAN, f64::NAN) } else { (p_value, scv) };
    PoissonTest { pattern, p_value, scv, gap_tail: Vec::new(), resolution: 0.0 }
}

fn service_of(means: &Moments) -> Service {
    Service {
        count: means.count.round() as usize,
        mean: Estimate::alone(means.mean()),
        scv: f64::NAN,
        outliers: 0,
        fits: Vec::new(),
        shape: Shape::Exponential,
        reason: "Mean service times say nothing of their shape, so the model takes the exponential.".into(),
        bar_width: 0.0,
        density: Vec::new(),
        quantiles: Vec::new(),
    }
}

/// The staff that the file gives; the number in service is taken as the offered load.
fn servers_of(staff: &[Moments], rates: &[Estimate], service: &[Moments]) -> Option<Servers> {
    let mean = Moments::of(staff.iter().map(Moments::mean)).mean();
    let likely = (mean > 0.0).then(|| (mean.round() as usize).max(1))?;
    let count = |(staff, rate): (&Moments, &Estimate)| match staff.mean() {
        own if own.is_nan() => likely * usize::from(rate.value > 0.0),
        own => own.round() as usize,
    };
    let staff: Vec<usize> = staff.iter().zip(rates).map(count).collect();
    let (least, most) = (*staff.iter().min()?, *staff.iter().max()?);
    let busy = |index: usize| (rates[index].value * service[index].mean()).clamp(0.0, staff[index] as f64);
    Some(Servers {
        likely,
        is_least: false,
        most,
        usual: (least, most),
        changes: least < most,
        room: None,
        mean_busy: (0..staff.len()).map(busy).collect(),
        staff,
        course: Vec::new(),
    })
}
