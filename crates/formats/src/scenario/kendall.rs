//! Kendall's notation, A/S/s/K/N and a discipline: `M/D/1`, `m/e2/3/10`, `M/G/1-LCFS-PR`, `M|M|∞`, `M/M/4+M`,
//! and the form of Lee and Taha, `(M/M/1):(GD/∞/∞)`.

use models::limits::{MAX_COUNT, MAX_ERLANG, MAX_PHASES};
use models::message::quoted;
use models::queue::{Discipline, Queue};
use serde_json::{Value, json};

use crate::input::{Parsed, number};
use crate::scenario::fields;

/// A scenario's key with its new value, or `None` to leave it at its default.
pub type Setting = (&'static str, Option<Value>);

const EXAMPLE: &str = "Write it like M/M/1, M/E2/3/10 or M/G/1-PS.";

/// The keys to change so that `queue` takes the name in `text`. A part of the name that stays the same is left out,
/// so that editing the number of servers in M/G/1 keeps the shape that G stands for.
pub fn changes(text: &str, queue: &Queue) -> Parsed<Vec<Setting>> {
    let present = read(&queue.kendall_name(), queue)?;
    Ok(read(text, queue)?.into_iter().filter(|setting| !present.contains(setting)).collect())
}

/// Every key that a name settles. A letter in place of a count takes its value from `queue` where it can.
fn read(text: &str, queue: &Queue) -> Parsed<Vec<Setting>> {
    if text.len() > 200 {
        return Err(format!("This is too long for a Kendall name. {EXAMPLE}"));
    }
    let name = normalised(text);
    let (name, impatient) = (name.replace("+m", ""), name.contains("+m"));
    let (name, last) = split_discipline(&name);
    let mut parts: Vec<&str> = name.split('/').map(str::trim).collect();
    // Lee and Taha put the discipline before the counts.
    let within = (3..parts.len()).find_map(|at| Some((at, discipline(parts[at])?))).filter(|_| last.is_none());
    let discipline = within.inspect(|found| _ = parts.remove(found.0)).map(|found| found.1).or(last);
    let discipline = discipline.unwrap_or(Discipline::Fcfs);
    if !(3..=5).contains(&parts.len()) {
        return Err(format!("{} is not a Kendall name. {EXAMPLE}", quoted(text)));
    }
    let servers = count(parts[2], queue.servers.unwrap_or(2))?;
    let known = if parts.get(3) == parts.get(4) { queue.population.or(queue.capacity) } else { queue.capacity };
    let roomy = known.filter(|&k| Some(k) > servers).unwrap_or(servers.unwrap_or(0) + 5);
    let capacity = match parts.get(3) {
        Some(&part) if part == parts[2] => servers,
        Some(&part) if !part.is_empty() => count(part, roomy.min(MAX_COUNT))?,
        _ => None,
    };
    let population = match parts.get(4) {
        Some(&part) if part == parts[3] => capacity,
        Some(&part) => count(part, queue.population.unwrap_or(10))?,
        None => None,
    };
    if capacity.is_some_and(|k| servers.is_none_or(|s| k < s)) {
        return Err("The fourth part, K, counts the servers too. Make it at least the third.".into());
    }
    Ok(vec![
        ("arrival", shape(parts[0])?),
        ("service", shape(parts[1])?),
        ("s", Some(servers.map_or(json!("inf"), Value::from))),
        ("K", capacity.map(Value::from)),
        ("N", population.map(Value::from)),
        ("theta", impatient.then(|| json!(queue.mu))),
        ("discipline", (discipline != Discipline::Fcfs).then(|| json!(discipline.key()))),
    ])
}

/// Lower case, with plain digits and slashes, and without the brackets and subscript marks of print and LaTeX.
fn normalised(text: &str) -> String {
    let plain = number::plain_text(text).to_ascii_lowercase().replace("\\infty", "∞").replace("+ m", "+m");
    let plain = plain.replace(") (", ")(").replace(")(", "/");
    let plain = plain.chars().filter(|c| !"_{}()[]$".contains(*c)).map(|c| match c {
        '|' | '\\' | '∣' | ':' | ';' => '/',
        '₀'..='₉' => char::from(b'0' + (c as u32 - '₀' as u32) as u8),
        other => other,
    });
    plain.collect::<String>().trim_end_matches("model").trim_end().trim_end_matches("queue").trim().to_owned()
}

/// The discipline is the longest ending that names one.
fn split_discipline(name: &str) -> (&str, Option<Discipline>) {
    let found = name.match_indices(['-', '/', ' ']).find_map(|(at, _)| Some((at, discipline(&name[at + 1..])?)));
    found.map_or((name, None), |(at, found)| (name[..at].trim_end_matches(['-', '/', ' ', ',']), Some(found)))
}

fn discipline(part: &str) -> Option<Discipline> {
    match part.trim() {
        "ros" | "rss" | "random" => Some(Discipline::Siro),
        "lcfspr" => Some(Discipline::LcfsPreemptive),
        "spt" => Some(Discipline::Sjf),
        "nprp" | "pri" => Some(Discipline::Priority),
        "prp" => Some(Discipline::PriorityPreemptive),
        "gd" => Some(Discipline::Fcfs),
        other => Discipline::from_key(other).or_else(|| {
            Discipline::ALL.map(|entry| entry.0).into_iter().find(|d| d.suffix().eq_ignore_ascii_case(other))
        }),
    }
}

/// A whole number, infinity, or a letter that stands for `unnamed`.
fn count(part: &str, unnamed: usize) -> Parsed<Option<usize>> {
    if ["s", "c", "m", "n", "k", "b", "r"].contains(&part) {
        return Ok(Some(unnamed));
    }
    fields::count_or_infinite(&part.into(), 1).map_err(|why| match number::count(part) {
        Ok(_) => why,
        Err(_) => format!("{} is not a count or a discipline. {EXAMPLE}", quoted(part)),
    })
}

/// A letter that names a family stands for a typical member.
fn shape(part: &str) -> Parsed<Option<Value>> {
    let (letters, digits) = part.split_at(part.find(|c: char| c.is_ascii_digit()).unwrap_or(part.len()));
    let phases = |most| if digits.is_empty() { Ok(2) } else { fields::whole(&digits.into(), 1, most) };
    let falling_rates = |phases: u64| (0..phases).map(move |i| 10f64.powf(1.0 - i as f64 / (phases - 1).max(1) as f64));
    let falling_rates = |phases| falling_rates(phases).map(|rate| (rate * 100.0).round() / 100.0).collect::<Vec<_>>();
    Ok(Some(match (letters.trim(), digits) {
        ("m", "") => return Ok(None),
        ("d", "") => json!({"kind": "deterministic"}),
        ("e" | "ek" | "er", _) => json!({"kind": "erlang", "k": phases(MAX_ERLANG)?}),
        ("h" | "hk", _) => {
            let n = phases(MAX_PHASES as u64)?;
            json!({"kind": "hyperexponential", "p": vec![1.0 / n as f64; n as usize], "rates": falling_rates(n)})
        }
        ("c" | "ck" | "cox", _) => {
            let n = phases(MAX_PHASES as u64)?;
            json!({"kind": "coxian", "rates": falling_rates(n), "go_on": vec![0.5; n as usize - 1]})
        }
        ("ph", "") => json!({"kind": "coxian", "rates": [10, 1], "go_on": [0.5]}),
        ("g" | "gi" | "ln" | "lognormal", "") => json!({"kind": "lognormal", "scv": 2}),
        ("γ" | "gamma", "") => json!({"kind": "gamma", "scv": 2}),
        ("u" | "uniform", "") => json!({"kind": "uniform", "half_width": 1}),
        ("w" | "weibull", "") => json!({"kind": "weibull", "shape": 0.7}),
        ("par" | "pareto", "") => json!({"kind": "pareto", "shape": 2.5}),
        _ => return Err(format!("{} is not a shape. Use M, D, E2, H2, PH or G.", quoted(&part.to_ascii_uppercase()))),
    }))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::scenario::fields::{Fields, Object};

    fn renamed(text: &str) -> Parsed<Queue> {
        let mut object = Object::from_iter([("lambda".to_owned(), json!(1)), ("mu".to_owned(), json!(2))]);
        for (key, value) in changes(text, &Queue::markovian(1.0, 2.0, Some(1), None))? {
            object.insert(key.to_owned(), value.unwrap_or_default());
        }
        Ok(crate::scenario::queue::read(&Fields::new(&object, None)).unwrap())
    }

    #[test]
    fn names_are_read_as_people_write_them_and_read_back() {
        let names = [
            ("m/e2/3/10", "M/E2/3/10"),
            ("H₂ / M / 2", "H2/M/2"),
            ("M/G/1-LCFS-PR", "M/G/1-LCFS-PR"),
            ("M|M|∞", "M/M/∞"),
            ("$GI/E_{12}/1/\\infty/\\infty/FIFO$", "G/E12/1"),
            ("M/D/c/c", "M/D/1/1"),
            ("M/M/2//8", "M/M/2/∞/8"),
            ("PH/D/4+M ps", "PH/D/4+M-PS"),
            ("M/M/1 (priority-pr)", "M/M/1-PRIO-PR"),
            ("M/M/1/dynamic priority", "M/M/1-DYN"),
            ("(M/M/1):(GD/∞/∞)", "M/M/1"),
            ("(M/M/c) : (FCFS/N/∞)", "M/M/1/6"),
            ("(M/M/R):(GD/K/K)", "M/M/1/6/6"),
            ("(M/M/3) (LCFS/10/20)", "M/M/3/10/20-LCFS"),
            ("M/M/2/SIRO/7/inf", "M/M/2/7-SIRO"),
            ("M/M/1 : ∞/FIFO", "M/M/1"),
            ("[M/D/2]:{5/∞/FCFS} model", "M/D/2/5"),
        ];
        for (typed, name) in names {
            assert_eq!(renamed(typed).unwrap().kendall_name(), name);
            assert_eq!(renamed(name), renamed(typed));
        }
    }

    #[test]
    fn an_unchanged_letter_keeps_its_shape() {
        let queue =
            Queue { service: models::distribution::Shape::weibull(2.0), ..Queue::markovian(1.0, 2.0, Some(1), None) };
        assert_eq!(changes("M/G/4", &queue), Ok(vec![("s", Some(json!(4)))]));
    }

    #[test]
    fn a_bad_name_says_which_part() {
        for (text, cause) in [("M/M", "Kendall name"), ("M/X/1", "“X”"), ("M/M/3/2", "fourth"), ("M/M/1-abc", "1-abc")]
        {
            assert!(renamed(text).unwrap_err().contains(cause), "{text}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn any_accepted_name_is_a_valid_queue(text in "([MDEHCGé][0-9₂]{0,2}/){2}([0-9∞sK]{0,2}[-/|+]?){1,3}(M|ps)?") {
            if let Ok(queue) = renamed(&text) {
                prop_assert!(renamed(&queue.kendall_name()).is_ok());
            }
        }
    }
}
