//! What is special to the present queue: its embedded chain, its classes, and the other disciplines beside its own.

use models::distribution::{Counts, Shape};
use models::queue::{Discipline, Queue};
use models::unit::Unit;
use numerics::deferred;
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};
use serde::{Deserialize, Serialize};
use solvers::measure::Measure;
use solvers::queue;
use solvers::queue::{Estimate, SteadyState, Summary};
use solvers::report::Method;

use crate::format::figure;
use crate::task::Task;
use crate::{Axis, Cell, Chart, Ink, Mark, Naming, Series, Table, format};

const BUDGET_HINT: BudgetHint = BudgetHint("service", "Use fewer phases.");
const MAX_BARS: usize = 40;
const CUSTOMERS: u64 = 300_000;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Details {
    pub queue: Queue,
    pub unit: Option<Unit>,
}

#[derive(Serialize, Deserialize)]
pub struct DetailTables {
    /// Each with the key that the page knows it by.
    pub tables: Vec<(String, Table)>,
    /// Each class's mean time, if the queue has classes and any of their times is finite.
    pub classes: Option<Chart>,
    /// The title and the chart of the embedded chain's steps, if the model has such a chain.
    pub steps: Option<(String, Chart)>,
}

impl Task for Details {
    type Output = DetailTables;

    fn run(&self, work: &Work, _: &dyn Fn(DetailTables)) -> Result<DetailTables> {
        details(self, work)
    }
}

deferred!(
    fn details(task: &Details, work: &Work) -> Result<DetailTables> {
        let (queue, summary) = (&task.queue, summary_of(&task.queue, work)?);
        let (mut tables, mut classes) = (Vec::new(), None);
        if !queue.classes.is_empty() {
            let (table, chart) = task.classes(summary.as_ref(), work)?;
            (tables, classes) = (vec![("classes".into(), table)], chart);
        }
        tables.push(("facts".into(), task.facts(summary.as_ref(), work)?));
        if queue.is_stable() && queue.has_waiting_room() {
            tables.push(("disciplines".into(), task.disciplines(summary.as_ref(), work)?));
        }
        Ok(DetailTables { tables, classes, steps: steps(queue, work)? })
    }
);

fn summary_of(queue: &Queue, work: &Work) -> Result<Option<Summary>> {
    Ok(queue::solve(queue, work)?.map(|solution| solution.summary().clone()))
}

/// A number of the summary, marked if it is not exact.
fn marked(value: f64, method: Method) -> Cell {
    if method == Method::Exact { Cell::Number(value) } else { Cell::Text(format!("≈ {}", figure(value))) }
}

impl Details {
    fn facts(&self, summary: Option<&Summary>, work: &Work) -> Result<Table> {
        let (queue, pooled) = (&self.queue, self.queue.pooled());
        let mut rows = vec![
            Table::row("Variability of arrivals, c²", [Cell::Number(queue.arrival.scv())]),
            Table::row("Variability of service, c²", [Cell::Number(pooled.service.scv())]),
        ];
        let mut add = |name: &str, time: Option<f64>, method| {
            rows.extend(time.map(|time| Table::row(format::in_unit(name, self.unit), [marked(time, method)])));
        };
        let Some(summary) = summary.filter(|summary| summary.stable) else {
            let caption = if queue.is_stable() { "No formula covers this model" } else { "No steady state exists" };
            return Ok(Table::new(caption, Vec::new(), rows));
        };
        add("Mean wait", Some(summary.measures.wq), summary.method_of(Measure::Wq));
        if let Some(textbook) = queue::textbook(queue, work)? {
            add(&format!("Mean wait by {}", textbook.name), Some(textbook.approximation.wq), Method::Approximate);
        }
        if !pooled.is_markovian() {
            let plain = Queue { arrival: Shape::Exponential, service: Shape::Exponential, ..pooled.clone() };
            let wait = summary_of(&plain, work)?.map(|plain| plain.measures.wq);
            add("Mean wait if both times were exponential", wait, Method::Exact);
        }
        add("Kingman’s upper bound on the mean wait", summary.wq_bound, Method::Exact);
        add("Standard deviation of the wait", summary.var_wait.map(f64::sqrt), summary.method);
        if queue.servers == Some(1) && pooled.arrival.is_exponential() {
            add(
                "Mean time left of a service under way",
                Some(pooled.service.moment(2) / (2.0 * pooled.mu)).filter(|_| is_plain(queue)),
                Method::Exact,
            );
        }
        add("Mean busy period", summary.busy_period, summary.method);
        let deviation = summary.measures.var_n.sqrt();
        rows.extend(
            (!deviation.is_nan())
                .then(|| Table::row("Standard deviation of the number present", [marked(deviation, summary.method)])),
        );
        Ok(Table::new(format!("{} ({})", summary.method_name, summary.method.word()), Vec::new(), rows))
    }

    fn classes(&self, summary: Option<&Summary>, work: &Work) -> Result<(Table, Option<Chart>)> {
        let queue = &self.queue;
        if !queue.is_stable() && summary.is_none_or(|summary| summary.class_w.is_empty()) {
            let caption = "No formula gives the classes’ times in this overload";
            return Ok((Table::new(caption, Vec::new(), Vec::new()), None));
        }
        let (Estimate { values, half_widths, method }, warnings) = match summary {
            Some(Summary { class_w, method, .. }) if !class_w.is_empty() && !class_w.iter().any(|w| w.is_nan()) => {
                (Estimate { values: class_w.clone(), half_widths: Vec::new(), method: *method }, Vec::new())
            }
            _ => {
                let mut steady_state = SteadyState::new(queue.clone(), CUSTOMERS, work)?;
                (steady_state.class_w(work)?, steady_state.warnings())
            }
        };
        let times = values.iter().enumerate().map(|(class, &time)| match half_widths.get(class) {
            _ if time.is_infinite() => Cell::Number(time),
            Some(&half_width) => Cell::Text(format!("{} ± {}", figure(time), format::trimmed(half_width, 1))),
            None => marked(time, method),
        });
        let rows = queue.classes.iter().zip(times).zip(1..).map(|((class, time), number)| {
            let service = 1.0 / class.mu.unwrap_or(queue.mu);
            Table::row(
                format!("Class {number}"),
                [Cell::Text(format::percent(class.share)), Cell::Number(service), time],
            )
        });
        let [service, stay] = ["Service", "Time in system"].map(|heading| format::in_unit(heading, self.unit));
        let headings = vec!["Class".into(), "Share of arrivals".into(), service, stay];
        let caution = if warnings.is_empty() { String::new() } else { format!(". {}", warnings.join(" ")) };
        let table = Table::new(format!("Each class’s means ({}){caution}", method.word()), headings, rows.collect());
        let exact = summary.filter(|summary| summary.method == Method::Exact);
        let chart = self.class_chart(&values, &half_widths, exact.map_or(f64::NAN, |summary| summary.measures.w));
        Ok((table, chart.map(|chart| chart.found_by(method).warned(&warnings))))
    }

    /// `overall` is the mean over all classes, where theory gives it.
    fn class_chart(&self, times: &[f64], half_widths: &[f64], overall: f64) -> Option<Chart> {
        let name = |class: usize| format!("Class {}{}", class + 1, if times[class].is_infinite() { ": ∞" } else { "" });
        let points =
            (0..).zip(times).map(|(class, &time)| (f64::from(class), if time.is_finite() { time } else { f64::NAN }));
        let bars = Series::new("mean time", Ink::Nth(0), Mark::Bars(1.0), points).plus_minus(half_widths);
        let said = |(time, number): (&f64, usize)| match *time {
            f64::INFINITY => format!("class {number} for ever"),
            time => format!("class {number} {}", format::duration(time, self.unit, 3)),
        };
        let said: Vec<String> = times.iter().zip(1..).filter(|class| !class.0.is_nan()).map(said).collect();
        let peak = Some(bars.peak()).filter(|&peak| peak > 0.0)?;
        let x = Axis::named("Class, highest priority first", (0..times.len()).map(name).collect());
        let y = Axis::up_to(format::in_unit("Time in system", self.unit), 1.1 * peak);
        let summary = format!("The mean time in the system: {}.", said.join(", "));
        let across = (0..times.len()).map(|class| (class as f64, overall));
        let overall = overall.is_finite().then(|| Series::new("all together", Ink::Strong, Mark::Dashed, across));
        Some(Chart::new(x, y, [bars.named(Naming::Quiet)].into_iter().chain(overall).collect(), summary))
    }

    fn disciplines(&self, own: Option<&Summary>, work: &Work) -> Result<Table> {
        let by_class = [Discipline::Priority, Discipline::PriorityPreemptive, Discipline::DynamicPriority];
        let offered = Discipline::ALL.map(|entry| entry.0).into_iter();
        let offered: Vec<Discipline> = offered
            .filter(|d| self.queue.classes.len() > 1 || *d == self.queue.discipline || !by_class.contains(d))
            .collect();
        let rows = offered.iter().map(|&discipline| {
            let other = Queue { discipline, ..self.queue.clone() };
            let summary = if discipline == self.queue.discipline { own.cloned() } else { summary_of(&other, work)? };
            let numbers = summary.map(|s| {
                [s.measures.w, s.measures.wq, s.var_wait.unwrap_or(f64::NAN)].map(|x| match x {
                    x if x.is_nan() => Cell::Number(x),
                    x => marked(x, s.method),
                })
            });
            Ok(Table::row(discipline.name(), numbers.unwrap_or([f64::NAN; 3].map(Cell::Number))))
        });
        let caption = "Under each discipline (a dash needs simulation)";
        let [stay, wait] = ["Time in system", "Wait"].map(|heading| format::in_unit(heading, self.unit));
        let headings = vec!["Discipline".into(), stay, wait, "Variance of wait".into()];
        let current = offered.iter().position(|&discipline| discipline == self.queue.discipline);
        Ok(Table { current, ..Table::new(caption, headings, rows.collect::<Result<_>>()?) })
    }
}

/// Whether the textbook's embedded chains describe the queue: an endless patient stream, served whole and unseen.
fn is_plain(queue: &Queue) -> bool {
    let blind = matches!(queue.discipline, Discipline::Fcfs | Discipline::Lcfs | Discipline::Siro);
    blind && queue.population.is_none() && queue.theta == 0.0
}

/// The α_j of M/G/1, or the β_j of GI/M/s.
fn steps(queue: &Queue, work: &Work) -> Result<Option<(String, Chart)>> {
    let (pooled, load) = (queue.pooled(), queue.load());
    let (shape, rate, symbol, title, chain) = match queue.servers.filter(|_| is_plain(queue)) {
        Some(1) if pooled.arrival.is_exponential() => {
            (&pooled.service, load, "αⱼ", "Arrivals during one service", "departures")
        }
        Some(_) if pooled.service.is_exponential() => {
            (&pooled.arrival, 1.0 / load, "βⱼ", "Services between two arrivals, all servers busy", "arrivals")
        }
        _ => return Ok(None),
    };
    let counts = Counts::new(shape, rate, MAX_BARS, work, BUDGET_HINT)?;
    let last = if counts.more.get(12).is_none_or(|&more| more < 0.02) { 12 } else { MAX_BARS - 1 };
    let points =
        |chances: &[f64]| (0..=last).map(|j| (j as f64, chances.get(j).copied().unwrap_or(0.0))).collect::<Vec<_>>();
    let mut series = vec![Series::new(symbol, Ink::Theory, Mark::Bars(1.0), points(&counts.exactly))];
    if !shape.is_exponential() {
        let geometric = Counts::new(&Shape::Exponential, rate, MAX_BARS, work, BUDGET_HINT)?;
        series.push(Series::new("if exponential", Ink::Reference, Mark::Rings, points(&geometric.exactly)));
    }
    let summary = format!(
        "These are the steps of the chain embedded at {chain}. Their mean is {}, and {} of them are zero.",
        format::brief(rate),
        format::percent(counts.exactly[0])
    );
    let y = Axis::up_to("Probability", series.iter().map(Series::peak).fold(0.0, f64::max));
    Ok(Some((format!("{title}, {symbol}"), Chart::new(Axis::states("Number j", 0, last), y, series, summary))))
}
