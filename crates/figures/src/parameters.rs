//! A scenario's parameters in words, for captions.

use formats::scenario::fields::Object;
use formats::scenario::offloaded::blob_id_of;
use serde_json::Value;

use crate::format;

/// The most items of a list that a caption spells out.
const MAX_ITEMS: usize = 8;

/// One short phrase for each key, such as `λ = 4`.
pub fn parameters(scenario: &Object) -> Vec<String> {
    let entries = scenario.iter().filter(|(key, value)| !value.is_null() && *key != "version" && **value != "queue");
    let entries = entries.filter(|(key, _)| *key != "matrix" || blob_id_of(scenario).is_none());
    let entries = entries.flat_map(|(key, value)| match value {
        Value::Object(params) if key == "params" => params.iter().collect(),
        _ => vec![(key, value)],
    });
    entries.map(|(key, value)| format!("{} = {}", symbol(key), in_words(value))).collect()
}

fn symbol(key: &str) -> &str {
    match key {
        "lambda" => "λ",
        "mu" => "μ",
        "theta" => "θ",
        other => other,
    }
}

fn in_words(value: &Value) -> String {
    match value {
        Value::String(text) if text == "inf" => "∞".into(),
        Value::String(text) => text.chars().take(200).collect(),
        Value::Array(items) if items.len() > MAX_ITEMS => format!("[{} entries]", format::whole(items.len())),
        Value::Array(items) => format!("[{}]", items.iter().map(in_words).collect::<Vec<_>>().join(", ")),
        Value::Object(object) => {
            let part = |(key, value): (&String, &Value)| {
                if key == "kind" { in_words(value) } else { format!("{} {}", symbol(key), in_words(value)) }
            };
            format!("({})", object.iter().map(part).collect::<Vec<_>>().join(", "))
        }
        other => other.as_f64().map_or_else(|| other.to_string(), |number| format::typed(number, 8)),
    }
}
