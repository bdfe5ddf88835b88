//! Durations as a stopwatch shows them: `0:02:14`, `00:02:14.5`, `3:20`.

use models::message::quoted;

use super::Parsed;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Clock {
    Seconds(f64),
    /// Two parts are m:ss or h:mm. This is the duration in the unit of the first.
    Unsettled(f64),
}

/// `None` unless the text is digits parted by colons.
pub fn read(text: &str) -> Option<Parsed<Clock>> {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let (first, last) = text.rsplit_once(':')?;
    let (whole, decimals) = last.split_once(['.', ',']).unwrap_or((last, "0"));
    if !first.split(':').chain([whole, decimals]).all(is_digits) {
        return None;
    }
    let last_value: f64 = format!("{whole}.{decimals}").parse().ok()?;
    let parts: Vec<f64> = first.split(':').take(3).filter_map(|part| part.parse().ok()).collect();
    Some(match parts[..] {
        [hours, minutes] if minutes < 60.0 && last_value < 60.0 => {
            Ok(Clock::Seconds(3600.0 * hours + 60.0 * minutes + last_value))
        }
        // Only seconds have decimals.
        [minutes] if last_value < 60.0 && whole != last => Ok(Clock::Seconds(60.0 * minutes + last_value)),
        [first] if last_value < 60.0 && whole.len() == 2 => Ok(Clock::Unsettled((60.0 * first + last_value) / 60.0)),
        _ => {
            Err(format!("{} is not a duration. Write it as h:mm:ss, with minutes and seconds below 60.", quoted(text)))
        }
    })
}

/// The refusal of a duration in two parts, with both readings.
pub(super) fn unsettled(text: &str) -> String {
    format!("{} could be minutes and seconds, or hours and minutes. Write {text} min or {text} h.", quoted(text))
}
