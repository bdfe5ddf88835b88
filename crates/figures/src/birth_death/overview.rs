//! The classification of a process in a sentence, its measures, its rates and its cut equations.

use models::birth_death::Step;
use models::unit::Unit;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::birth_death::{Classification, LongRun, Outcome};
use solvers::report::Method;

use super::{Process, STATE_LABEL, cuts};
use crate::task::Task;
use crate::{Axis, Chart, Ink, Mark, Naming, Series, Table, format, sample_states};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Quantity {
    Mean,
    Spread,
    AtZero,
    Flow,
    Stay,
    Absorption,
    AbsorptionTime,
}

pub struct QuantityLabels {
    pub key: &'static str,
    pub name: &'static str,
    pub symbol: &'static str,
    pub meaning: &'static str,
}

impl Quantity {
    pub const ALL: [Self; 7] =
        [Self::Mean, Self::Spread, Self::AtZero, Self::Flow, Self::Stay, Self::Absorption, Self::AbsorptionTime];

    pub fn about(self) -> QuantityLabels {
        let (key, name, symbol, meaning) = match self {
            Self::Mean => ("L", "Mean state", "L", "The long-run mean of n."),
            Self::Spread => ("sd_n", "Spread", "σ", "The long-run standard deviation of n."),
            Self::AtZero => ("pi_0", "Share at 0", "π₀", "The long-run probability of state 0."),
            Self::Flow => {
                ("throughput", "Births", "λ̄", "Births per unit of time in the long run, Σ πₙ λₙ. Deaths keep pace.")
            }
            Self::Stay => (
                "W",
                "Mean stay",
                "W",
                "The mean time from a birth to a death: L over the rate of births, by Little’s law.",
            ),
            Self::Absorption => (
                "absorption",
                "Chance absorbed",
                "",
                "The chance of reaching a state that has neither births nor deaths, from the chosen start.",
            ),
            Self::AbsorptionTime => (
                "absorption_time",
                "Time to absorb",
                "",
                "The mean time until absorption, among the paths that are absorbed.",
            ),
        };
        QuantityLabels { key, name, symbol, meaning }
    }

    /// NaN where it does not apply.
    pub fn of(self, run: &LongRun) -> f64 {
        match self {
            Self::Mean => run.mean,
            Self::Spread => run.variance.sqrt(),
            Self::AtZero => run.share(0),
            Self::Flow => run.flow,
            Self::Stay => Some(run.mean / run.flow).filter(|_| run.flow > 0.0).unwrap_or(f64::NAN),
            Self::Absorption => run.absorption().map_or(f64::NAN, |(chance, _)| chance),
            Self::AbsorptionTime => run.absorption().map_or(f64::NAN, |(_, time)| time),
        }
    }

    pub fn unit(self, unit: Option<Unit>) -> String {
        match (self, unit) {
            (Self::Stay | Self::AbsorptionTime, Some(unit)) => unit.symbol().to_owned(),
            (Self::Flow, Some(unit)) => format!("/{}", unit.symbol()),
            _ => String::new(),
        }
    }

    pub(crate) fn axis_label(self, unit: Option<Unit>) -> String {
        let (name, unit) = (self.about().name, self.unit(unit));
        if unit.is_empty() { name.to_owned() } else { format!("{name} ({unit})") }
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Overview(pub Process);

#[derive(Serialize, Deserialize)]
pub struct ProcessSummary {
    pub sentence: String,
    pub remarks: String,
    pub method: Method,
    /// In the order of [`Quantity::ALL`].
    pub values: [f64; 7],
    pub rates: Chart,
    /// The states that a diagram should not leave out.
    pub landmarks: Vec<usize>,
    /// Each cut in symbols, in numbers, and solved.
    pub cuts: Table,
    pub after_cuts: String,
}

impl Task for Overview {
    type Output = ProcessSummary;

    fn run(&self, work: &Work, _: &dyn Fn(ProcessSummary)) -> Result<ProcessSummary> {
        let process = &self.0;
        let run = process.long_run(work)?;
        let modes = run.modes();
        let (cuts, after_cuts) = cuts::equations(process, &run);
        Ok(ProcessSummary {
            sentence: sentence(process, &run, &modes),
            remarks: if run.notes.is_empty() { reason(&run).to_owned() } else { run.notes.join(" ") },
            method: run.method(),
            values: Quantity::ALL.map(|quantity| quantity.of(&run)),
            rates: rates(process, &run),
            landmarks: modes.into_iter().take(2).chain([process.start]).collect(),
            cuts,
            after_cuts,
        })
    }
}

fn sentence(process: &Process, run: &LongRun, modes: &[usize]) -> String {
    let state = |outcome: &Outcome| format::whole(outcome.first as usize);
    let ending = |outcome: &Outcome| match outcome.classification {
        Classification::Absorption => format!("is absorbed in state {}", state(outcome)),
        Classification::Steady => format!("settles among the states from {}", state(outcome)),
        Classification::NullRecurrent => "keeps coming back, but wanders ever farther: there is no steady state".into(),
        Classification::Drift => "drifts to infinity".into(),
        Classification::Explosion => "explodes, passing every state in finite time".into(),
        Classification::DriftOrExplosion => "escapes to infinity".into(),
        Classification::Undecided => "has a fate that numerical tests cannot decide".into(),
    };
    let start = format::whole(process.start);
    match &run.outcomes[..] {
        [only] if only.classification == Classification::Absorption && only.time == 0.0 => {
            format!("State {start} has neither births nor deaths, so nothing happens. Start from another state.")
        }
        [only] if only.classification == Classification::Absorption && !only.time.is_nan() => {
            format!(
                "From {start}, the process {} for certain, in a mean time of {}.",
                ending(only),
                format::time(only.time, process.unit)
            )
        }
        [only] if only.classification == Classification::Steady => {
            let peaks: Vec<String> = modes.iter().map(|&mode| format::whole(mode)).collect();
            let shape = match &peaks[..] {
                [] => return "There is a steady state.".into(),
                [one] => format!("the likeliest state is {one}"),
                [first, second] => format!("it has two modes, at {first} and {second}"),
                many => format!("it has {} modes", many.len()),
            };
            format!("There is a steady state with mean {}; {shape}.", format::brief(run.mean))
        }
        [lower, upper] if lower.chance.is_finite() => {
            format!(
                "From {start}, the process {} with probability {}; otherwise it {}.",
                ending(lower),
                format::brief(lower.chance),
                ending(upper)
            )
        }
        outcomes => format!("The process {}.", outcomes.last().map(ending).unwrap_or_default()),
    }
}

fn reason(run: &LongRun) -> &'static str {
    match run.classification() {
        Classification::Steady => "The products λ₀⋯λₙ₋₁ / μ₁⋯μₙ from the cut equations have a finite sum.",
        Classification::Absorption => "An absorbing state has neither births nor deaths.",
        Classification::NullRecurrent => {
            "It is null recurrent: a return is certain, but its mean time is infinite. More deaths would settle it."
        }
        _ => "Births outpace deaths, so there is no steady state. More deaths, or a finite K, would give one.",
    }
}

fn rates(process: &Process, run: &LongRun) -> Chart {
    let (first, last) = process.states_of_interest(run);
    let last = last.max(first + 8).min(process.model.last.unwrap_or(usize::MAX));
    let states = sample_states(first, last, 160).0;
    let line = |step, name: &str, ink| {
        let line = Series::new(name, ink, Mark::Line, states.iter().map(|&n| (n as f64, process.model.shown(step, n))));
        let dots = (states.len() <= 30).then(|| Series { mark: Mark::Dots, ..line.clone() }.named(Naming::None));
        [line].into_iter().chain(dots)
    };
    let series: Vec<Series> =
        line(Step::Birth, "births λₙ", Ink::Served).chain(line(Step::Death, "deaths μₙ", Ink::Waiting)).collect();
    let peak = series.iter().map(Series::peak).fold(0.0, f64::max);
    let label = process.unit.map_or("Rate".into(), |unit| format!("Rate (per {})", unit.symbol()));
    let summary = "The birth and death rates in each state. The process is pushed up where births lie above deaths, so a mode lies where they cross downward.";
    Chart::new(Axis::states(STATE_LABEL, first, last), Axis::up_to(label, peak * 1.02), series, summary)
}
