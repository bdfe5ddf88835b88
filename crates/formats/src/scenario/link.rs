//! A scenario as the fragment of an address: `lambda=4&service.kind=erlang&service.k=3`.
//!
//! Dots reach into objects, and into lists of objects by position from 1. Other lists are written as JSON.

use models::message::quoted;
use numerics::error::{Error, Result};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, percent_encode_byte, utf8_percent_encode};
use serde_json::Value;

use super::fields::Object;
use crate::scenario::offloaded::blob_id_of;

/// The longest link that is written or read. Larger models travel as files.
pub const MAX_LENGTH: usize = 200_000;
const MAX_DEPTH: usize = 8;

/// What would end a value, or a link pasted into a message.
const ESCAPED: &AsciiSet =
    &CONTROLS.add(b' ').add(b'"').add(b'#').add(b'%').add(b'&').add(b'<').add(b'>').add(b'`').add(b'\\').add(b'|');
const ESCAPED_IN_KEYS: &AsciiSet = &ESCAPED.add(b'=').add(b'.');

/// The fragment, without its `#`; `None` if it would be too long.
pub fn write(object: &Object) -> Option<String> {
    if !fits(object) {
        return None;
    }
    let mut pairs = Vec::new();
    for (key, value) in object {
        flatten(utf8_percent_encode(key, ESCAPED_IN_KEYS).to_string(), value, &mut pairs);
    }
    let mut link = pairs.join("&");
    // Chat and mail take a last mark for the sentence's, and `death=n!` would become another model.
    if let Some(last) = link.bytes().last().filter(|last| last.is_ascii_punctuation() && *last != b'=') {
        link.replace_range(link.len() - 1.., percent_encode_byte(last));
    }
    Some(link).filter(|link| link.len() <= MAX_LENGTH)
}

/// Whether the object might fit a link. It gives up early, so a huge matrix costs nothing.
pub fn fits(object: &Object) -> bool {
    fn room_after(room: usize, value: &Value) -> Option<usize> {
        match value {
            Value::String(text) => room.checked_sub(text.len()),
            Value::Array(items) => items.iter().try_fold(room, room_after),
            Value::Object(object) => object.values().try_fold(room, room_after),
            _ => room.checked_sub(2),
        }
    }
    blob_id_of(object).is_none() && object.values().try_fold(MAX_LENGTH, room_after).is_some()
}

fn flatten(path: String, value: &Value, pairs: &mut Vec<String>) {
    let text = match value {
        Value::Null => return,
        Value::Object(object) => {
            for (key, value) in object {
                flatten(format!("{path}.{}", utf8_percent_encode(key, ESCAPED_IN_KEYS)), value, pairs);
            }
            return;
        }
        Value::Array(items) if !items.is_empty() && items.iter().all(Value::is_object) => {
            for (position, item) in (1..).zip(items) {
                flatten(format!("{path}.{position}"), item, pairs);
            }
            return;
        }
        // Text that would come back as something else goes in quotation marks.
        Value::String(text) if text.starts_with(['[', '{', '"']) || text.trim() != text => value.to_string(),
        other => text_of(other),
    };
    pairs.push(format!("{path}={}", utf8_percent_encode(&text, ESCAPED)));
}

/// A value as a person would type it.
pub fn text_of(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.to_string().trim_end_matches(".0").to_owned(),
        other => other.to_string(),
    }
}

/// Typed text as a value: a JSON number where that loses nothing, and otherwise the text itself.
pub fn value_of(text: &str) -> Value {
    let text = text.trim();
    text.parse().map(Value::Number).ok().filter(|number| text_of(number) == text).unwrap_or_else(|| text.into())
}

pub fn read(fragment: &str) -> Result<Object> {
    if fragment.len() > MAX_LENGTH {
        return Err(Error::new("link", "The limit is 200,000 characters. Save a model this large as a file."));
    }
    let mut object = Object::new();
    // Links copied from HTML keep their escaped ampersands.
    let fragment = fragment.trim().trim_start_matches(['#', '?']).replace("&amp;", "&");
    for pair in fragment.split('&').filter(|pair| !pair.is_empty()) {
        let Some((path, text)) = pair.split_once('=') else {
            return Err(Error::new(
                "link",
                format!("{} has no value. Write it like lambda=4.", quoted(&decoded(pair))),
            ));
        };
        let text = decoded(text);
        let json = text.starts_with(['[', '{', '"']).then(|| serde_json::from_str(&text).ok()).flatten();
        let keys: Vec<String> = path.split('.').map(|key| decoded(key).trim().to_owned()).collect();
        if keys.len() > MAX_DEPTH || !insert(&mut object, &keys, json.unwrap_or_else(|| value_of(&text))) {
            return Err(Error::new(
                &keys[0],
                format!("{} is given twice, or nested too deeply. Keep one.", quoted(&decoded(path))),
            ));
        }
    }
    for (key, value) in &mut object {
        if key != "params" {
            restore_lists(value);
        }
    }
    Ok(object)
}

fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

/// Returns whether the place was free.
fn insert(object: &mut Object, keys: &[String], value: Value) -> bool {
    match keys {
        [] => false,
        [key] => object.insert(key.clone(), value).is_none(),
        [key, rest @ ..] => {
            let inner = object.entry(key.clone()).or_insert_with(|| Object::new().into());
            // `service=erlang&service.k=3` names the kind first.
            if inner.is_string() {
                *inner = Object::from_iter([("kind".to_owned(), inner.take())]).into();
            }
            inner.as_object_mut().is_some_and(|inner| insert(inner, rest, value))
        }
    }
}

/// Turns each object whose keys are 1, 2, 3… back into a list.
fn restore_lists(value: &mut Value) {
    let Some(object) = value.as_object_mut() else { return };
    object.values_mut().for_each(restore_lists);
    let positions: Vec<String> = (1..=object.len()).map(|position| position.to_string()).collect();
    if !object.is_empty() && positions.iter().all(|key| object.contains_key(key)) {
        *value = positions.iter().filter_map(|key| object.remove(key)).collect();
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use serde_json::json;

    use super::*;

    fn object(value: Value) -> Object {
        value.as_object().unwrap().clone()
    }

    #[test]
    fn a_plain_queue_is_readable() {
        let link = write(&object(json!({"lambda": 4.0, "mu": 1.5, "s": 3, "K": "inf"})));
        assert_eq!(link.as_deref(), Some("lambda=4&mu=1.5&s=3&K=inf"));
    }

    #[test]
    fn nested_values_come_back_whole() {
        let whole = object(json!({
            "birth": "a + n%2 & #x", "matrix": "[1 2; 3 4]", "labels": ["a.b", "<c>"], "params": {"μ": 2},
            "classes": [{"share": 0.25, "mu": "4 min"}, {"share": 0.75}], "pins": [{"service": {"T": [[-1, 0.5]]}}],
        }));
        assert_eq!(read(&write(&whole).unwrap()), Ok(whole));
    }

    #[test]
    fn a_link_never_ends_in_a_mark() {
        for (text, end) in [("n!", "n%21"), (",1;2,", ",1;2%2C"), ("a/(n+1)", "a/(n+1%29"), ("2.", "2%2E")] {
            let scenario = object(json!({"death": text}));
            assert_eq!(write(&scenario), Some(format!("death={end}")));
            assert_eq!(read(&write(&scenario).unwrap()), Ok(scenario));
        }
    }

    #[test]
    fn a_broken_link_says_why() {
        assert_eq!(read("lambda=1&lambda=2").unwrap_err().field(), "lambda");
        assert!(read("lambda").unwrap_err().message().contains("no value"));
        assert_eq!(write(&object(json!({"matrix": "0 ".repeat(MAX_LENGTH)}))), None);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn any_text_survives_a_link(text in ".{0,30}") {
            let back = read(&write(&object(json!({"birth": text}))).unwrap()).unwrap();
            prop_assert_eq!(text_of(&back["birth"]), text);
        }

        #[test]
        fn any_link_is_read_or_refused_with_a_message(link in r#"[a1.=&%\[\]{}"é]{0,30}"#) {
            prop_assert!(read(&link).err().is_none_or(|error| !error.message().is_empty()));
        }
    }
}
