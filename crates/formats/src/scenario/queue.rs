//! Reads a queue.

use models::message::quoted;
use models::queue::{CustomerClass, Discipline, MAX_CLASSES, Parameter, Queue};
use numerics::error::Result;

use super::fields::Fields;
use super::{fields, shape};

pub fn read(fields: &Fields) -> Result<Queue> {
    fields.allow(&[
        "lambda",
        "mu",
        "s",
        "K",
        "N",
        "theta",
        "arrival",
        "service",
        "discipline",
        "quantum",
        "classes",
    ])?;
    let count = |key| fields.optional(key, |value| fields::count_or_infinite(value, 1));
    let (lambda, arrival) = shape::with_rate(fields, "lambda", "arrival")?;
    let (mu, service) = shape::with_rate(fields, "mu", "service")?;
    let plain = Queue::markovian(lambda, mu, count("s")?.unwrap_or(Some(1)), count("K")?.flatten()).validated()?;
    let discipline = fields.optional("discipline", |value| {
        let key = fields::text(value)?;
        let known = || Discipline::ALL.map(|entry| entry.1).join(", ");
        Discipline::from_key(key)
            .ok_or_else(|| format!("{} is not a discipline. Use one of: {}.", quoted(key), known()))
    })?;
    let quantum = fields.optional("quantum", |value| match fields::time(value, fields.unit)? {
        time if (models::limits::MIN_RATE..=models::limits::MAX_RATE).contains(&time) => Ok(time),
        _ => Err("Type a quantum above zero, between 1e-30 and 1e30.".into()),
    })?;
    Ok(Queue {
        population: count("N")?.flatten(),
        theta: fields.optional("theta", |value| fields::rate_or_zero(value, fields.unit))?.unwrap_or(0.0),
        arrival,
        service,
        discipline: discipline.unwrap_or(Discipline::Fcfs),
        quantum: quantum.unwrap_or(plain.quantum),
        classes: read_classes(fields)?,
        ..plain
    })
}

fn read_classes(fields: &Fields) -> Result<Vec<CustomerClass>> {
    let Some(value) = fields.get("classes") else { return Ok(Vec::new()) };
    let items = value
        .as_array()
        .ok_or_else(|| fields.error("classes", r#"Give a list such as [{"share": 0.25}, {"share": 0.75}]."#))?;
    if items.len() > MAX_CLASSES {
        return Err(fields.error("classes", format!("The limit is {MAX_CLASSES} classes. Merge some.")));
    }
    let positive = |value| {
        Some(fields::real(value)?)
            .filter(|&x| x > 0.0 && x <= models::limits::MAX_RATE)
            .ok_or("Type a number above zero, up to 1e30.".to_owned())
    };
    let mut classes = Vec::new();
    for item in items {
        let class = fields.nested("classes", item)?;
        class.allow(&["share", "mu", "weight"])?;
        classes.push(CustomerClass {
            share: class.required("share", positive)?,
            mu: class.optional("mu", |value| fields::positive_rate(value, fields.unit))?,
            weight: class.optional("weight", positive)?.unwrap_or(1.0),
        });
    }
    let total: f64 = classes.iter().map(|class| class.share).sum();
    if !classes.is_empty() && (total - 1.0).abs() > 2e-3 {
        return Err(fields.error("classes", format!("The shares add up to {total:.4}. Make them add up to 1.")));
    }
    classes.iter_mut().for_each(|class| class.share /= total);
    Ok(classes)
}

/// K as it was before s pushed it up, and the value that s gave it.
#[derive(Clone, Default)]
pub struct CarriedRoom(Option<[serde_json::Value; 2]>);

impl CarriedRoom {
    /// Whether K has its present value only because s pushed it there.
    pub fn holds(&self, scenario: &fields::Object) -> bool {
        self.0.as_ref().is_some_and(|[_, pushed]| scenario.get("K") == Some(pushed))
    }

    /// Sets `s` in a scenario's keys. K is carried along while s is past it, and goes back when s does.
    pub fn set_servers(&mut self, scenario: &mut fields::Object, servers: serde_json::Value) {
        let count = |value: &_| fields::count_or_infinite(value, 1).ok().map(|count| count.unwrap_or(usize::MAX));
        let Some(needed) = count(&servers) else {
            // The reader will say what is wrong with it.
            scenario.insert("s".into(), servers);
            return;
        };
        let own = if self.holds(scenario) { self.0.take().map(|[own, _]| own) } else { scenario.get("K").cloned() };
        self.0 =
            own.clone().filter(|own| count(own).is_some_and(|room| needed > room)).map(|own| [own, servers.clone()]);
        scenario.extend(if self.0.is_some() { Some(servers.clone()) } else { own }.map(|room| ("K".to_owned(), room)));
        scenario.insert("s".into(), servers);
    }
}

/// Makes the change of [`Parameter::set`] in a scenario's keys.
pub fn set_parameter(
    parameter: Parameter,
    queue: &Queue,
    value: f64,
    round: impl Fn(f64) -> f64,
    scenario: &mut fields::Object,
) -> Option<()> {
    let changed = parameter.set(queue, value)?;
    let gamma = || {
        if value == 0.0 { "deterministic".into() } else { serde_json::json!({"kind": "gamma", "scv": round(value)}) }
    };
    let (key, value): (&str, serde_json::Value) = match parameter {
        Parameter::Load => ("lambda", round(changed.lambda).into()),
        Parameter::ArrivalVariability => ("arrival", gamma()),
        Parameter::ServiceVariability => ("service", gamma()),
        _ if parameter.is_whole() => (parameter.key(), (value.round() as usize).into()),
        _ => (parameter.key(), round(value).into()),
    };
    scenario.insert(key.into(), value);
    if changed.capacity != queue.capacity {
        scenario.insert("K".into(), changed.capacity?.into());
    }
    Some(())
}
