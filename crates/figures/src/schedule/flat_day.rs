//! A queue as a schedule whose periods are all alike.

use formats::scenario::fields::Object;
use formats::scenario::sheet::Sheet;
use models::limits::MAX_COUNT;
use models::queue::{Discipline, Queue};
use models::unit::Unit;

use crate::{format, tick_step};

const PERIODS: usize = 12;
/// A period holds at least this many service times, so that the day has time to settle.
const SERVICES_A_PERIOD: f64 = 2.0;
/// The lengths that people give to periods, in minutes.
const USUAL_MINUTES: [f64; 7] = [1.0, 5.0, 15.0, 30.0, 60.0, 120.0, 1440.0];

/// The view settings that mean the same on both tabs.
const SETTINGS: &str =
    "start target min_served within max_wait max_answer max_block max_abandon giving_up max_occupancy shrinkage";

/// `queue` is the model of `sheet`. Also says what a schedule cannot hold, and what has taken its place.
pub fn flat_day(sheet: &Sheet, queue: &Queue, unit: Option<Unit>) -> (Sheet, String) {
    let mut keys = Object::from_iter([("model".to_owned(), "schedule".into())]);
    keys.extend([("period".to_owned(), period(queue, unit).into()), ("periods".to_owned(), PERIODS.into())]);
    for key in ["unit", "lambda", "mu", "s", "K", "theta", "service"] {
        keys.extend(sheet.scenario.get(key).map(|value| (key.to_owned(), value.clone())));
    }
    keys.entry("lambda").or_insert(queue.lambda.into());
    let mut changes = Vec::new();
    if !queue.arrival.is_exponential() {
        changes.push("arrivals are now Poisson".to_owned());
    }
    if let Some(sources) = queue.population {
        keys.insert("lambda".into(), format::rounded(queue.lambda * sources as f64, 12).into());
        let sources = format::whole(sources);
        changes.push(format!("the population of {sources} is now endless, and arrives as if all {sources} were idle"));
    }
    if !queue.classes.is_empty() {
        keys.insert("mu".into(), format::rounded(1.0 / queue.mean_service(), 12).into());
        changes.push("the classes are now one, with their mean service time".to_owned());
    }
    if queue.discipline != Discipline::Fcfs {
        changes.push("customers are now served in order of arrival".to_owned());
    }
    if queue.servers.is_none() {
        // Six standard deviations above the mean number in service.
        let load = queue.offered_load();
        let ample = ((load + 6.0 * load.sqrt()).ceil() as usize).saturating_add(3).min(MAX_COUNT);
        keys.insert("s".into(), ample.into());
        changes.push(format!("the endless servers are now {}", format::whole(ample)));
    }
    let mut view = sheet.view.clone();
    view.retain(|key, _| SETTINGS.split(' ').any(|kept| kept == key));
    let words = match changes.is_empty() {
        true => "This is the queue as a flat day. Drag its demand or its staff.".to_owned(),
        false => format!("This is the queue as a flat day. A schedule cannot hold all of it: {}.", changes.join("; ")),
    };
    (Sheet { scenario: keys, view, pins: Vec::new() }, words)
}

fn period(queue: &Queue, unit: Option<Unit>) -> f64 {
    let least = SERVICES_A_PERIOD * queue.mean_service();
    let usual = unit.and_then(|unit| {
        let lengths = USUAL_MINUTES.map(|minutes| 60.0 * minutes / unit.seconds());
        lengths.into_iter().find(|length| (least..=20.0 * least).contains(length))
    });
    usual.unwrap_or_else(|| tick_step(least))
}
