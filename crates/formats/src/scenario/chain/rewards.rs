//! A chain's `reward` for each state, and its `discount`.

use models::chain::{Clock, Rewards};
use models::limits::{MAX_RATE, MAX_STATES};
use models::message::quoted;
use models::unit::Unit;
use numerics::error::Result;
use serde_json::Value;

use super::draft::clock_of;
use crate::input::number::{number, plain_text};
use crate::input::{Parsed, rate};
use crate::scenario::fields::{Fields, Object};
use crate::scenario::{fields, link, unit};

const CURRENCIES: [char; 4] = ['£', '$', '€', '¥'];

pub fn read(fields: &Fields, size: usize) -> Result<Rewards> {
    let per_state = |value| {
        fields::list(&items(value, size)?.into(), MAX_STATES, |item| match amount(item, fields.unit)? {
            reward if reward.abs() <= MAX_RATE => Ok(reward),
            _ => Err("Keep rewards between −1e30 and 1e30.".into()),
        })
    };
    let discount = |value| match amount(value, fields.unit)? {
        discount if (0.0..=MAX_RATE).contains(&discount) => Ok(discount),
        _ => Err("Give a discount from 0 to 1e30, such as 0.035 or 3.5%.".into()),
    };
    Ok(Rewards {
        per_state: fields.optional("reward", per_state)?,
        discount: fields.optional("discount", discount)?.unwrap_or(0.0),
    })
}

/// Each state's reward as it was written, from a list or from text.
pub fn items(value: &Value, size: usize) -> Parsed<Vec<Value>> {
    let items = match value {
        Value::Array(items) => items.clone(),
        Value::String(text) => split(text, size).into_iter().map(link::value_of).collect(),
        Value::Number(_) => vec![value.clone()],
        _ => return Err("Give a list with a reward for each state, such as [10, -2, 0].".into()),
    };
    let counted = |count: usize, noun: &str| match count {
        1 => format!("1 {noun}"),
        ..=MAX_STATES => format!("{count} {noun}s"),
        _ => format!("over 2,000 {noun}s"),
    };
    if items.len() != size {
        let (given, wanted) = (counted(items.len(), "reward"), counted(size, "state"));
        return Err(format!("This is {given} for {wanted}. Give one for each state."));
    }
    Ok(items)
}

/// A comma or a space may lie within an amount, as in `2,5` or `10 per hour`, so the plainest separator that gives
/// `size` items is taken. If none does, the plainest that is there.
fn split(text: &str, size: usize) -> Vec<&str> {
    let list = text.trim().trim_start_matches("c(").trim_matches(['[', ']', '(', ')', '{', '}']).trim();
    let cut = |pieces: &mut dyn Iterator<Item = _>| -> Vec<&str> {
        let items = pieces.map(|piece: &str| piece.trim().trim_end_matches(',')).filter(|item| !item.is_empty());
        items.take(MAX_STATES + 1).collect()
    };
    let mut readings = [
        cut(&mut list.split([';', '\t', '\n', '\r'])),
        cut(&mut list.split(", ")),
        cut(&mut list.split_whitespace()),
        cut(&mut list.split(',')),
        cut(&mut list.split([' ', ','])),
    ];
    let fitting = readings.iter().position(|items| items.len() == size);
    let best = fitting.or_else(|| readings.iter().position(|items| items.len() > 1));
    std::mem::take(&mut readings[best.unwrap_or(0)])
}

/// The factor that a sign and a per cent sign stand for, and the text without them or a currency.
fn bare(text: &str) -> (f64, String) {
    let plain = plain_text(text).replace(CURRENCIES, "");
    let (sign, rest) = plain.trim().strip_prefix('-').map_or((1.0, plain.trim()), |rest| (-1.0, rest));
    (if rest.contains('%') { sign / 100.0 } else { sign }, rest.replacen('%', "", 1))
}

/// The unit in an amount such as `−£12/h` or `3.5% a year`.
pub fn unit_in(value: &Value) -> Option<Unit> {
    rate::unit_in(&bare(value.as_str()?).1)
}

/// A number, perhaps with a currency, or so much in so much time.
fn amount(value: &Value, unit: Option<Unit>) -> Parsed<f64> {
    let Some(text) = value.as_str() else { return fields::real(value) };
    if unit_in(value).is_none() {
        return number(&text.replace(CURRENCIES, ""));
    }
    let (factor, rest) = bare(text);
    // A rate's reader would take `4 min` for one in every four minutes.
    if ![" per ", " a ", " an ", " each ", " every ", "/"].iter().any(|join| rest.contains(join)) {
        return Err(format!("{} is a time. Give an amount, such as 10, or 10 per hour.", quoted(text)));
    }
    Ok(factor * rate::rate(&rest, Some(unit.ok_or_else(|| rate::needs_unit(text))?))?)
}

/// The rewards as they were written, if the scenario has one for each of `size` states.
pub fn written(object: &Object, size: usize) -> Option<Vec<Value>> {
    items(object.get("reward")?, size).ok()
}

/// Sets `reward` or `discount`; `None` takes it out. An amount with a unit gives the scenario that unit, if it has none.
fn set(object: &mut Object, key: &str, value: Option<Value>) {
    let Some(value) = value else { return drop(object.shift_remove(key)) };
    if unit::of(object).is_none() && clock_of(object) == Clock::Continuous {
        unit::set(object, value.as_array().map_or_else(|| unit_in(&value), |items| items.iter().find_map(unit_in)));
    }
    object.insert(key.into(), value);
}

pub fn set_discount(object: &mut Object, text: &str) {
    set(object, "discount", (!text.trim().is_empty()).then(|| link::value_of(text)));
}

/// Takes the text of a whole list.
pub fn set_all(object: &mut Object, size: usize, text: &str) -> Parsed<()> {
    let list = (!text.trim().is_empty()).then(|| items(&text.into(), size)).transpose()?;
    set(object, "reward", list.map(Value::from));
    Ok(())
}

/// Takes the text of one state's reward, or of a whole list that was pasted in its place.
pub fn set_one(object: &mut Object, size: usize, state: usize, text: &str) -> Parsed<()> {
    let typed = if text.trim().is_empty() { 0.into() } else { link::value_of(text) };
    if let Err(why) = amount(&typed, unit::of(object).or(unit_in(&typed))) {
        let is_list = size > 1 && split(text, size).iter().filter(|item| item.contains(char::is_numeric)).count() > 1;
        return if is_list { set_all(object, size, text) } else { Err(why) };
    }
    let mut list = written(object, size).unwrap_or_else(|| vec![0.into(); size]);
    list.iter_mut().skip(state).take(1).for_each(|item| *item = typed.clone());
    set(object, "reward", list.iter().any(|item| *item != 0).then(|| list.into()));
    Ok(())
}

/// Hands the rewards of one scenario to another whose states have the same labels, in any order.
pub fn carry_over((old, old_labels): (&Object, &[String]), new: &mut Object, labels: &[String]) -> Option<()> {
    let list = written(old, old_labels.len()).filter(|list| list.len() == labels.len())?;
    let reward_of = |label| Some(list[old_labels.iter().position(|old| old == label)?].clone());
    new.insert("reward".into(), labels.iter().map(reward_of).collect::<Option<Value>>()?);
    new.extend(old.get("discount").map(|discount| ("discount".to_owned(), discount.clone())));
    Some(())
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::scenario::Scenario;
    use crate::scenario::chain::draft::{Draft, validate};

    fn rewards(keys: &Value) -> Result<Rewards> {
        let mut object = link::read("model=ctmc&matrix=,1,;,,1;1,,&unit=min").unwrap();
        object.extend(keys.as_object().unwrap().clone());
        Ok(Scenario::read(&object)?.model.chain().unwrap().rewards.clone())
    }

    #[test]
    fn rewards_are_read_as_people_write_them() {
        let texts = [
            "10,-2.5,0",
            "10 −2,5 0",
            "[10; -5/2; 0]",
            "c(10, -2.5, 0)",
            "10\r\n-2.5\r\n0\r\n",
            "£10, -£2.50, £0",
            "600 per hour, -150/h, 0",
        ];
        for reward in texts.map(Value::from).into_iter().chain([json!([10, "-2,5", "0/h"])]) {
            assert_eq!(rewards(&json!({"reward": reward})).unwrap().per_state, Some(vec![10.0, -2.5, 0.0]), "{reward}");
        }
        for discount in [json!(0.035), json!("3.5%"), json!("3,5 %"), json!("210% an hour")] {
            assert!((rewards(&json!({"discount": discount})).unwrap().discount - 0.035).abs() < 1e-17, "{discount}");
        }
    }

    #[test]
    fn a_bad_reward_or_discount_names_its_key_and_its_cure() {
        for (key, value, cure) in [
            ("reward", json!([1, 2]), "2 rewards for 3 states"),
            ("reward", json!("1, 2, 3, 4"), "4 rewards for 3 states"),
            ("reward", json!(7), "1 reward for 3 states"),
            ("reward", json!("1 ".repeat(5000)), "over 2,000 rewards"),
            ("reward", json!([1, "x", 3]), "Item 2"),
            ("reward", json!([1, 2, "4 min"]), "is a time"),
            ("reward", json!([1, 2, 1e31]), "1e30"),
            ("reward", json!({"up": 1}), "Give a list"),
            ("discount", json!(-0.1), "from 0"),
            ("discount", json!("Infinity"), "not a number"),
        ] {
            let error = rewards(&json!({key: value})).unwrap_err();
            assert!(error.field() == key && error.message().contains(cure), "{value}: {error}");
        }
    }

    #[test]
    fn rewards_follow_their_states() {
        let mut object = link::read("model=ctmc&matrix=,.1,;,,.1;.1,,&labels=a,b,c&reward=1,2,3&discount=5%").unwrap();
        let mut draft = Draft::of(&object).unwrap();
        draft.add_state();
        draft.remove_state(0);
        draft.rename(0, "z").unwrap();
        draft.switch_clock();
        draft.write(&mut object);
        set_one(&mut object, 3, 2, "-4").unwrap();
        let chain = validate(&mut object, None).unwrap();
        assert_eq!(chain.rewards, Rewards { per_state: Some(vec![2.0, 3.0, -4.0]), discount: 0.05 });

        let (mut pasted, shuffled) = (Object::new(), ["3", "z", "c"].map(String::from));
        assert!(carry_over((&object, &chain.labels), &mut pasted, &["z", "c", "y"].map(String::from)).is_none());
        carry_over((&object, &chain.labels), &mut pasted, &shuffled).unwrap();
        assert_eq!(Value::from(pasted), json!({"reward": [-4, 2, 3], "discount": "5%"}));

        set_one(&mut object, 3, 1, "7 8 9").unwrap();
        assert_eq!(object["reward"], json!([7, 8, 9]));
        assert!(set_one(&mut object, 3, 1, "7 8").unwrap_err().contains("2 rewards"));
    }
}
