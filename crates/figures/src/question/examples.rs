//! Questions to click, fitted to the model on show.

use formats::input::question::{Scope, read};
use models::Model;
use models::chain::{Chain, Clock};
use models::queue::Queue;
use models::unit::Unit;

use crate::{format, tick_step};

/// The plainest come first.
pub fn examples(scope: Scope) -> Vec<String> {
    let time = |rough: f64| round_time(rough, scope.unit);
    match scope.model {
        Model::Queue(queue) => of_queue(queue, &time),
        Model::BirthDeath(model) => {
            let (n, pace) = (model.last.map_or(5, |last| (last / 2).min(5)), model.birth.at(1.0) + model.death.at(1.0));
            let t = time(if pace.is_normal() { 4.0 / pace.abs() } else { 1.0 });
            vec![
                format!("P(N > {n})"),
                format!("P(N({t}) = 0)"),
                "P(N = 0)".into(),
                format!("E[N({t}) | N(0) = {n}]"),
                "90th percentile of N".into(),
                "Var(N)".into(),
            ]
        }
        Model::Schedule(_) => Vec::new(),
        Model::Chain(chain) => of_chain(chain, scope, &time),
        Model::Renewal(model) => {
            let (gap, window) = (time(1.5 / model.lambda), time(3.0 / model.lambda));
            vec![
                format!("P(N({window}) = 3)"),
                format!("P(interval > {gap})"),
                format!("P(N({window}) ≥ 5)"),
                format!("P(interval > {} | interval > {gap})", time(4.0 / model.lambda)),
                format!("E[N({window})]"),
                "median interval".into(),
            ]
        }
    }
}

fn of_queue(queue: &Queue, time: &dyn Fn(f64) -> String) -> Vec<String> {
    let busy = queue.servers.unwrap_or_else(|| format::rounded(queue.offered_load().min(1e9), 2) as usize);
    let last = queue.last_state().unwrap_or(usize::MAX);
    let crowd = (busy + (busy as f64).sqrt().max(2.0) as usize).min(last.saturating_sub(1));
    let (short, long) = (time(queue.mean_service() / (busy.max(1) as f64).sqrt()), time(10.0 * queue.mean_service()));
    let at_moment = [format!("P(N({long}) = {})", busy.min(last)), format!("E[N({long}) | N(0) = {crowd}]")];
    if !queue.is_stable() {
        return [format!("P(N({long}) > {crowd})"), format!("E[N({long})]")].into_iter().chain(at_moment).collect();
    }
    let of_times = match queue.has_waiting_room() {
        true => {
            [format!("P(wait > {short})"), "95th percentile of wait".into(), format!("P(wait > {short} | wait > 0)")]
        }
        false => [format!("P(N = {})", busy.min(last)), "90th percentile of N".into(), "median time in system".into()],
    };
    let [first, later @ ..] = of_times;
    let of_counts = ["P(N = 0)".into(), format!("P({} ≤ N < {})", busy.max(1) - 1, busy + 1)];
    [format!("P(N > {crowd})"), first].into_iter().chain(of_counts).chain(later).chain(at_moment).collect()
}

fn of_chain(chain: &Chain, scope: Scope, time: &dyn Fn(f64) -> String) -> Vec<String> {
    // A label that is long, or that the reader would take apart, goes by its number.
    let name = |state: usize| {
        let is_usable = |label: &&String| {
            let uses = [format!("P(X in {{{label}, {label}}})"), format!("P(X(1) = {label} | X(0) = {label})")];
            let is_number = label.parse::<u32>().is_ok();
            label.chars().count() <= 14 && (is_number || uses.iter().all(|text| read(text, scope).is_ok()))
        };
        chain.labels.get(state).filter(is_usable).cloned().unwrap_or_else(|| state.to_string())
    };
    let (first, last) = (name(0), name(chain.size().saturating_sub(1)));
    let pace = if chain.offloaded.is_some() {
        0.0
    } else {
        (0..chain.size().min(20)).map(|state| chain.exit_rate(state)).fold(0.0, f64::max)
    };
    let later = match chain.clock {
        Clock::Discrete => "X(3)".to_owned(),
        Clock::Continuous => format!("X({})", time(if pace > 0.0 { 1.0 / pace } else { 1.0 })),
    };
    let mut examples = vec![
        format!("P(X = {last})"),
        format!("P({later} = {first})"),
        format!("P({later} = {first} | X(0) = {last})"),
        format!("P(X ≠ {first})"),
    ];
    examples.extend((chain.size() > 2).then(|| format!("P({later} in {{{}, {last}}})", name(1))));
    examples
}

/// A time near `rough` that begins with 1, 2 or 5, in the unit that suits it.
fn round_time(rough: f64, unit: Option<Unit>) -> String {
    let rough = rough.clamp(1e-30, 1e29) / 1.5;
    let Some(seconds) = unit.map(|unit| rough * unit.seconds()) else { return format::typed(tick_step(rough), 3) };
    let spoken = Unit::suiting(2.0 * seconds);
    format!(
        "{} {}",
        format::typed(tick_step(seconds / spoken.seconds()).max(f64::from(seconds > 1.0)), 3),
        spoken.symbol()
    )
}
