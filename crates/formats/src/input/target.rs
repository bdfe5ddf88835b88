//! Reads the shares that people type as targets: `80`, `80%`, `0.8`, `4/5`, `80/20`, `80% in 20 s`.

use models::message::quoted;
use models::unit::Unit;

use crate::input::digits::typed;
use crate::input::number::{number, plain_text};
use crate::input::{Parsed, rate};

#[derive(Clone, Debug, PartialEq)]
pub struct ServiceTarget {
    pub share: f64,
    /// The time, if one was typed with the share.
    pub within: Option<String>,
}

/// Reads a share to be reached. Nobody aims at under 1%, so a bare number below 1 is a share and not a percentage.
pub fn read_service_target(text: &str, unit: Option<Unit>) -> Parsed<ServiceTarget> {
    let plain = plain_text(text).to_ascii_lowercase();
    let (share, within) = split_time(&plain);
    let (value, has_sign) = percentage(share)?;
    let share = match value {
        1.0 if !has_sign => return Err(both_readings(share, value)),
        ..1.0 if !has_sign => value,
        _ => value / 100.0,
    };
    if let Some(time) = &within {
        rate::time(time, unit.or(Some(Unit::Second)))?;
        rate::time(time, unit).map_err(|_| {
            let meant = format!("{}% within {time}", typed(100.0 * share, 12));
            format!("{} means {meant}, but the model has no time unit. Choose one first.", quoted(text))
        })?;
    }
    Ok(ServiceTarget { share, within })
}

/// Reads a share not to be passed, as it is typed, and gives it in hundredths. Limits under 1% are as common as shares
/// written as decimals, so a bare number below 1 is questioned.
pub fn typed_limit(text: &str) -> Parsed<f64> {
    match percentage(text)? {
        (value, false) if value > 0.0 && value < 1.0 && text.contains('/') => Ok(100.0 * value),
        (value, false) if value > 0.0 && value < 1.0 => Err(both_readings(text, value)),
        (value, _) => Ok(value),
    }
}

/// A number from 0 to 100, and whether it has a percent sign.
pub(super) fn percentage(text: &str) -> Parsed<(f64, bool)> {
    let plain = plain_text(text);
    let bare = ["%", "percent", "per cent"].iter().find_map(|sign| plain.strip_suffix(sign));
    match number(bare.unwrap_or(&plain))? {
        value @ 0.0..=100.0 => Ok((value, bare.is_some())),
        _ => Err("Type a percentage from 0 to 100.".into()),
    }
}

fn both_readings(text: &str, value: f64) -> String {
    let [as_share, as_typed] = [100.0 * value, value].map(|value| typed(value, 12));
    format!("{} could be {as_share}% or {as_typed}%. Type the one you mean, with its % sign.", quoted(text))
}

/// Call centres write 80% in 20 seconds as `80/20`, which is told from a fraction such as `4/5` by its size.
fn split_time(text: &str) -> (&str, Option<String>) {
    let is_pair = |(share, time): &(&str, &str)| match (number(share), number(time)) {
        (Ok(above), Ok(below)) if !share.contains('%') => {
            above > below || above.fract() != 0.0 || (above >= 50.0 && below != 100.0)
        }
        _ => true,
    };
    let pair = [" within ", " in "].iter().find_map(|word| text.split_once(word));
    match pair.or_else(|| text.split_once('/').filter(is_pair)) {
        Some((share, time)) if number(time).is_ok() => (share, Some(format!("{} s", time.trim()))),
        Some((share, time)) => (share, Some(time.trim().to_owned())),
        None => (text, None),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_service_target_is_read_as_meant() {
        let read = |text| read_service_target(text, Some(Unit::Hour)).map(|target| (target.share, target.within));
        for text in ["80", "80 %", "0.8", "0,8", "4/5", "80/100", "80 percent"] {
            assert_eq!(read(text), Ok((0.8, None)), "{text}");
        }
        for text in ["80/20", "80 / 20", "80%/20s", "80% in 20 s", "0.8 within 20", "0.8/20"] {
            assert_eq!(
                read(text).map(|(share, time)| (share, time.unwrap().replace(' ', ""))),
                Ok((0.8, "20s".into()))
            );
        }
        assert_eq!(read("70/120"), Ok((0.7, Some("120 s".into()))));
        assert_eq!(read("0.8%"), Ok((0.008, None)));
    }

    #[test]
    fn a_doubtful_share_is_questioned() {
        assert!(read_service_target("1", None).unwrap_err().contains("100% or 1%"));
        assert!(read_service_target("80/20", None).unwrap_err().contains("80% within 20 s"));
        assert!(typed_limit("0.05").unwrap_err().contains("5% or 0.05%"));
        assert_eq!(["0.05%", "5", "1/20", "0"].map(typed_limit), [Ok(0.05), Ok(5.0), Ok(5.0), Ok(0.0)]);
    }
}
