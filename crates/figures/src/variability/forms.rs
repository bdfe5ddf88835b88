//! Each kind of shape as the page offers it: a starting example, a slider, and lists to type.

use formats::scenario::shape;
use models::distribution::Shape;
use serde_json::{Value, json};

use crate::format::{rounded, typed};

pub struct Form {
    pub kind: &'static str,
    pub title: &'static str,
    /// The parameters on choosing this kind, as JSON.
    example: &'static str,
    pub slider: Option<VariabilitySlider>,
    /// Each list's key and caption.
    pub lists: &'static [(&'static str, &'static str)],
}

/// The slider for a shape's variability.
#[derive(Clone, Copy)]
pub struct VariabilitySlider {
    pub key: &'static str,
    pub label: &'static str,
    pub symbol: &'static str,
    /// The least value, the greatest, and the step.
    pub range: [f64; 3],
}

impl VariabilitySlider {
    /// Where it stands for a shape that was written some other way, as by its standard deviation.
    pub fn value_for(self, shape: &Shape) -> f64 {
        let value = match (self.key, shape) {
            ("shape", Shape::Weibull { k: value } | Shape::Pareto { alpha: value }) => *value,
            ("half_width", _) => shape.range().1 - 1.0,
            ("k", _) => 1.0 / shape.scv(),
            _ => shape.scv(),
        };
        rounded(value, 4)
    }
}

const fn slider(
    key: &'static str,
    label: &'static str,
    symbol: &'static str,
    range: [f64; 3],
) -> Option<VariabilitySlider> {
    Some(VariabilitySlider { key, label, symbol, range })
}

const fn scv(least: f64, most: f64) -> Option<VariabilitySlider> {
    slider("scv", "Variability", "c²", [least, most, 0.05])
}

const fn form(
    kind: &'static str,
    title: &'static str,
    example: &'static str,
    slider: Option<VariabilitySlider>,
) -> Form {
    Form { kind, title, example, slider, lists: &[] }
}

pub static FORMS: [Form; 12] = [
    form("exponential", "Exponential", "{}", None),
    form("deterministic", "Deterministic", "{}", None),
    form("erlang", "Erlang", r#"{"k": 3}"#, slider("k", "Phases", "k", [1.0, 20.0, 1.0])),
    Form {
        lists: &[("p", "Chances"), ("rates", "Rates")],
        ..form("hyperexponential", "Hyperexponential", r#"{"p": [0.9, 0.1], "rates": [1.8, 0.2]}"#, scv(1.0, 16.0))
    },
    Form {
        lists: &[("rates", "Rates"), ("go_on", "Chances to go on")],
        ..form("coxian", "Coxian", r#"{"rates": [2, 0.5], "go_on": [0.25]}"#, scv(0.5, 16.0))
    },
    Form {
        lists: &[("alpha", "Start α"), ("T", "Rates T")],
        ..form("phase-type", "Phase type", r#"{"alpha": [0.7, 0.3], "T": [[-3, 1], [0.5, -1]]}"#, scv(0.5, 16.0))
    },
    form("gamma", "Gamma", r#"{"scv": 0.4}"#, scv(0.0, 8.0)),
    form("lognormal", "Lognormal", r#"{"scv": 2}"#, scv(0.0, 8.0)),
    form("weibull", "Weibull", r#"{"shape": 2}"#, slider("shape", "Shape", "k", [0.3, 6.0, 0.05])),
    form("pareto", "Pareto", r#"{"shape": 2.5}"#, slider("shape", "Tail index", "α", [1.1, 6.0, 0.05])),
    form("uniform", "Uniform", r#"{"half_width": 0.5}"#, slider("half_width", "Half-width", "", [0.0, 1.0, 0.01])),
    form("empirical", "Measured values", r#"{"values": [0.5, 1, 1, 2.5, 5]}"#, None),
];

/// Which of [`FORMS`] a valid shape was written as.
pub fn index_of(written: Option<&Value>) -> usize {
    let kind = written.map(shape::kind_of);
    FORMS.iter().position(|form| kind == Some(form.kind)).unwrap_or(0)
}

impl Form {
    pub fn example(&self) -> Value {
        self.written(serde_json::from_str(self.example).unwrap_or_default())
    }

    /// The shape with its slider at `value`. A shape made of phases becomes the usual two-phase fit to that variability.
    pub fn with_slider_at(&self, value: f64) -> Result<Value, String> {
        let Some(slider) = self.slider else { return Ok(self.example()) };
        if !self.lists.is_empty() && !(slider.range[0]..=1e6).contains(&value) {
            return Err(format!("Two such phases give a c² of {} or more. Type up to 1,000,000.", slider.range[0]));
        }
        let rare = rounded((1.0 - ((value - 1.0) / (value + 1.0)).sqrt()) / 2.0, 10);
        let (second, go_on) = (rounded(1.0 / value, 10), rounded(0.5 / value, 10));
        let usual = rounded(1.0 - rare, 15);
        Ok(self.written(match self.kind {
            "hyperexponential" => json!({"p": [usual, rare], "rates": [2.0 * usual, 2.0 * rare]}),
            "coxian" => json!({"rates": [2, second], "go_on": [go_on]}),
            "phase-type" => json!({"alpha": [1, 0], "T": [[-2, second], [0, -second]]}),
            _ => json!({ slider.key: value }),
        }))
    }

    fn written(&self, parameters: Value) -> Value {
        let kind = ("kind".to_owned(), self.kind.into());
        std::iter::once(kind)
            .chain(parameters.as_object().into_iter().flatten().map(|(k, v)| (k.clone(), v.clone())))
            .collect()
    }
}

/// A list, or a matrix with a semicolon between its rows, as it would be typed.
pub fn list_text(list: &Value, separator: &str, digits: usize) -> String {
    match list {
        Value::Array(items) => {
            let between = if items.first().is_some_and(Value::is_array) { "; " } else { separator };
            items.iter().map(|item| list_text(item, separator, digits)).collect::<Vec<_>>().join(between)
        }
        Value::String(text) => text.clone(),
        other => other.as_f64().map_or_else(String::new, |number| typed(number, digits)),
    }
}

/// An empirical shape's values as a column, beside their chances if they have any.
pub fn measured_text(written: &Value) -> String {
    let column = |key: &str| list_text(&written[key], "\n", 17);
    let values = column("values");
    let Some(chances) = written.get("p").and_then(Value::as_array) else { return values };
    let rows = values.lines().zip(chances).map(|(value, chance)| format!("\n{value}\t{}", list_text(chance, "", 17)));
    if values.lines().count() == chances.len() { format!("time\tchance{}", rows.collect::<String>()) } else { values }
}

#[cfg(test)]
mod tests {
    use formats::scenario::fields::{Fields, Object};

    use super::*;

    fn read(written: Value) -> Shape {
        shape::read(&Fields::new(&Object::from_iter([("service".to_owned(), written)]), None), "service").unwrap()
    }

    #[test]
    fn every_example_and_every_end_of_a_slider_is_a_valid_shape() {
        for (index, form) in FORMS.iter().enumerate() {
            assert_eq!(index_of(Some(&form.example())), index);
            let mut retyped = form.example();
            form.lists.iter().for_each(|(key, _)| retyped[key] = list_text(&retyped[key], ", ", 6).into());
            assert_eq!(read(retyped), read(form.example()));
            for (slider, end) in
                form.slider.iter().flat_map(|slider| [(slider, slider.range[0]), (slider, slider.range[1])])
            {
                let shape = read(form.with_slider_at(end).unwrap());
                assert!(slider.key != "scv" || (shape.scv() - end).abs() < 1e-7, "{}", form.kind);
            }
        }
    }
}
