//! The kinds of shape, by name or by the keys that imply them.

use models::message::quoted;
use serde_json::Value;

use super::spread::SPREADS;
use crate::input::Parsed;

/// Each kind with its own keys. Any may also have a `mean`.
const KINDS: [(&str, &[&str]); 12] = [
    ("exponential", &[]),
    ("deterministic", &[]),
    ("erlang", &["k"]),
    ("hyperexponential", &["p", "rates"]),
    ("coxian", &["rates", "go_on"]),
    ("phase-type", &["alpha", "T"]),
    ("gamma", &[]),
    ("lognormal", &[]),
    ("weibull", &["shape"]),
    ("pareto", &["shape"]),
    ("uniform", &["half_width", "min", "max"]),
    ("empirical", &["values", "p"]),
];

type Kind = (&'static str, &'static [&'static str]);

/// The kind that `name` stands for, however it is capitalised or hyphenated, and its own keys.
pub fn kind(name: &str) -> Parsed<Kind> {
    let letters = |text: &str| text.to_ascii_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let wanted = match letters(name).as_str() {
        "m" | "exp" => "exponential".to_owned(),
        "d" | "constant" | "fixed" => "deterministic".to_owned(),
        "discrete" => "empirical".to_owned(),
        "normal" | "gaussian" => {
            return Err(format!(
                "{} is not a shape, as it can be negative. Use gamma, with its mean and sd.",
                quoted(name)
            ));
        }
        other => other.to_owned(),
    };
    let known = || KINDS.map(|kind| kind.0).join(", ");
    let found = KINDS.into_iter().find(|kind| letters(kind.0) == wanted);
    found.ok_or_else(|| format!("{} is not a shape. Use one of: {}.", quoted(name), known()))
}

/// “General” leaves the kind to the other keys, if they say anything.
pub(super) fn named_kind(name: &str, shape: &Value) -> Parsed<Option<Kind>> {
    let is_general = ["g", "general"].iter().any(|word| name.trim().eq_ignore_ascii_case(word));
    if is_general && implied_kind(shape) != KINDS[0] { Ok(None) } else { kind(name).map(Some) }
}

pub(super) fn implied_kind(shape: &Value) -> Kind {
    let has = |keys: &[&str]| keys.iter().any(|key| shape.get(key).is_some_and(|value| !value.is_null()));
    let implied = [(&["values"][..], "empirical"), (&["min", "max"], "uniform"), (&SPREADS, "gamma")];
    implied.into_iter().find(|(keys, _)| has(keys)).and_then(|(_, name)| kind(name).ok()).unwrap_or(KINDS[0])
}

/// The kind that a valid shape is read as, whether or not it names one.
pub fn kind_of(shape: &Value) -> &'static str {
    let name = shape.get("kind").unwrap_or(shape).as_str();
    name.and_then(|name| kind(name).ok()).unwrap_or_else(|| implied_kind(shape)).0
}
