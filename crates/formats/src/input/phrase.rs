//! The grammar of a rate or a time: a count, a duration, and the word that joins them.

use models::message::quoted;

use super::clock::Clock;
use super::number::number;
use super::words::{multiplier, numeral, seconds_in};
use super::{Parsed, clock, words};

const MAX_LENGTH: usize = 400;
/// Two figures that differ by less than this share are one, rounded.
const RESTATED: f64 = 0.02;
const JOINS: [&str; 10] = ["per", "every", "each", "a", "an", "in", "within", "during", "over", "for"];

/// So many events in so many seconds.
#[derive(Clone, Copy)]
pub(super) struct Phrase {
    pub events: f64,
    pub seconds: f64,
    /// The length of the finest unit that it names.
    pub named: f64,
}

type Words<'a> = &'a [&'a str];
/// What the first words say, and those that are left; `None` if they say something else.
type Start<'a, T> = Parsed<Option<(T, Words<'a>)>>;

/// `None` where the text names no unit of time.
pub(super) fn read(text: &str) -> Parsed<Option<Phrase>> {
    if text.len() > MAX_LENGTH || !text.contains(|mark: char| mark.is_alphabetic() || ":：".contains(mark)) {
        return Ok(None);
    }
    if let Some(restated) = restated(text) {
        return restated.map(Some);
    }
    let owned = words::cut(text);
    let mut all: Vec<&str> = owned.iter().map(String::as_str).collect();
    // What is left of “an average of”.
    all.drain(
        ..match all[..] {
            ["of", ..] => 1,
            ["a" | "an", "of", ..] => 2,
            _ => 0,
        },
    );
    if !all.iter().any(|word| seconds_in(word).is_some() || clock::read(word).is_some()) {
        return Ok(None);
    }
    let is_slashed = |word: &str| text.contains('/') && word.contains('/') && !word.contains(' ');
    let is_ambiguous = match all[..] {
        [first, unit] => is_slashed(first) && seconds_in(unit).is_some(),
        [first, "a" | "an", _] => is_slashed(first) && first != "1/2",
        _ => false,
    };
    if is_ambiguous {
        let cure = "Write “per” for a rate, or a decimal for a time.";
        return Err(format!("{} could be a rate or a time. {cure}", quoted(text)));
    }
    let phrase = as_time(&all)?.map_or_else(|| as_rate(&all), |time| Ok(Some(time)))?;
    let cure = "Write it like 30 per hour, every 5 minutes, or 4 min.";
    phrase.map(Some).ok_or_else(|| format!("{} is not a rate or a time. {cure}", quoted(text)))
}

/// `4.5 min (270 s)` says one thing twice, and `48 per day (8 h)` two things. Neither is a sum, as `1 h, 30 min` is.
fn restated(text: &str) -> Option<Parsed<Phrase>> {
    let (mark, (head, tail)) = ["(", "=", ", "].into_iter().find_map(|mark| Some((mark, text.split_once(mark)?)))?;
    let tail = tail.trim().trim_end_matches(')');
    if !tail.contains(char::is_numeric) {
        return None;
    }
    let (first, second) = (read(head).ok()??, read(tail).ok()??);
    let between = |phrase: Phrase| phrase.seconds / phrase.events;
    let is_sum = mark == ", " && second.seconds < first.named && second.events == 1.0;
    match (between(second) / between(first) - 1.0).abs() < RESTATED {
        true => Some(Ok(first)),
        false if is_sum => None,
        false => Some(Err(format!("{} says two things. Give one, like 48 per 8 hours or 4.5 min.", quoted(text)))),
    }
}

/// `4 min`, `4 min each`, `12 minutes per patient`, `15 min for 6 calls`.
fn as_time(all: Words) -> Parsed<Option<Phrase>> {
    let Some((time, rest)) = duration(all, false)? else { return Ok(None) };
    let events = match rest {
        [] | ["each" | "apiece" | "apart" | "long" | "service"] => Some(1.0),
        ["between", things @ ..] => are_things(things).then_some(1.0),
        [join, things @ ..] if JOINS.contains(join) && !things.is_empty() => {
            if are_things(things) {
                Some(1.0)
            } else {
                count(things)?
            }
        }
        _ => None,
    };
    Ok(events.map(|events| Phrase { events, ..time }))
}

/// `30 calls per hour`, `6 in 15 minutes`, `every 5 min`, `20 an hour per agent`.
fn as_rate(all: Words) -> Parsed<Option<Phrase>> {
    for at in (0..all.len()).filter(|&at| JOINS.contains(&all[at])) {
        let Some((time, rest)) = duration(&all[at + 1..], true)? else { continue };
        let is_whole = match rest {
            [] | ["shift" | "interval" | "period" | "slot" | "window"] => true,
            [join, things @ ..] => JOINS.contains(join) && are_things(things),
        };
        let events = if all[..=at] == ["every"] { Some(1.0) } else { count(&all[..at])? };
        if let Some(events) = events.filter(|_| is_whole) {
            return Ok(Some(Phrase { events, ..time }));
        }
    }
    Ok(None)
}

/// Whether words only name what is counted, so that leaving them out changes no number.
fn are_things(words: Words) -> bool {
    words.iter().all(|word| {
        word.starts_with(char::is_alphabetic)
            && seconds_in(word).or_else(|| numeral(word)).or_else(|| multiplier(word)).is_none()
            && !["half", "third", "thirds", "b", "mn", "mm"].contains(word)
    })
}

/// An amount, and perhaps what it counts.
fn count(words: Words) -> Parsed<Option<f64>> {
    Ok(amount(words)?.filter(|(_, things)| are_things(things)).map(|found| found.0))
}

/// `2.5`, `2k`, `twenty five`, `a dozen`, `one and a half`.
fn amount<'a>(words: Words<'a>) -> Start<'a, f64> {
    let Some((&first, mut rest)) = words.split_first() else { return Ok(None) };
    let mut value = match numeral(first) {
        Some(tens) if tens >= 20.0 => match rest.first().and_then(|word| numeral(word)).filter(|&ones| ones < 10.0) {
            Some(ones) => {
                rest = &rest[1..];
                tens + ones
            }
            None => tens,
        },
        Some(value) => value,
        None if matches!(first, "a" | "an") => 1.0,
        None if first.starts_with(char::is_alphabetic) => return Ok(None),
        None => number(first)?,
    };
    if let ["and", "a", "half", after @ ..] = rest {
        (value, rest) = (value + 0.5, after);
    }
    while let Some(factor) = rest.first().and_then(|word| multiplier(word)) {
        (value, rest) = (value * factor, &rest[1..]);
    }
    Ok(Some((value, rest)))
}

/// Adds up terms such as `1 h 30 min`. After a join, a unit needs no amount.
fn duration<'a>(words: Words<'a>, is_joined: bool) -> Start<'a, Phrase> {
    let Some((mut total, mut rest)) = term(words, is_joined)? else { return Ok(None) };
    loop {
        let is_sixtieths = |digits: &str| digits.len() == 2 && digits.parse().is_ok_and(|count: u8| count < 60);
        let (seconds, named, after) = match rest {
            ["and", "a", "half", after @ ..] => (total.named / 2.0, total.named, after),
            // 1h30, 2 min 15
            [digits] if is_sixtieths(digits) && [60.0, 3600.0].contains(&total.named) => {
                (number(digits)? * total.named / 60.0, total.named / 60.0, &rest[1..])
            }
            // An 8-hour day
            [unit] if is_joined && words.len() == 3 && seconds_in(unit).is_some_and(|whole| whole >= total.seconds) => {
                return Ok(Some((total, &rest[1..])));
            }
            // In “5 min an hour”, the hour is not a term.
            ["a" | "an", ..] => return Ok(Some((total, rest))),
            // Nor does anything add to the day of “per day”.
            _ if seconds_in(words[0]).is_some() => return Ok(Some((total, rest))),
            _ => match term(rest.strip_prefix(&["and"]).unwrap_or(rest), false)? {
                Some((next, after)) if next.named < total.named => (next.seconds, next.named, after),
                _ => return Ok(Some((total, rest))),
            },
        };
        (total.seconds, total.named, rest) = (total.seconds + seconds, named, after);
    }
}

/// `4 min`, `half an hour`, `three quarters of an hour`, `0:02:14`, `3:20 min`.
fn term<'a>(words: Words<'a>, is_joined: bool) -> Start<'a, Phrase> {
    let lasting = |seconds, named, rest| Ok(Some((Phrase { events: 1.0, seconds, named }, rest)));
    let unit_at = |words: Words| words.first().and_then(|word| seconds_in(word));
    if let Some(clock) = words.first().and_then(|word| clock::read(word)) {
        let is_full = words[0].matches(':').count() == 2;
        return match (clock?, unit_at(&words[1..])) {
            (Clock::Unsettled(value), Some(unit @ (60.0 | 3600.0))) => {
                lasting((value * unit).round(), unit, &words[2..])
            }
            (Clock::Unsettled(_), _) => Err(clock::unsettled(words[0])),
            (Clock::Seconds(seconds), unit) => {
                let says_format = unit == Some(if is_full { 3600.0 } else { 60.0 });
                lasting(seconds, seconds.clamp(1.0, 3600.0), &words[1 + usize::from(says_format)..])
            }
        };
    }
    let (mut value, mut rest) = match words {
        ["other", rest @ ..] if is_joined => (Some(2.0), rest),
        ["1/2", "a" | "an", rest @ ..] => (Some(0.5), rest),
        _ => amount(words)?.map_or((None, words), |(value, rest)| (Some(value), rest)),
    };
    if let [part @ ("half" | "quarter" | "quarters"), after @ ..] = rest {
        let after = after.strip_prefix(&["of"]).unwrap_or(after);
        let after = if let ["a" | "an", after @ ..] = after { after } else { after };
        if unit_at(after).is_some() {
            (value, rest) = (Some(value.unwrap_or(1.0) * if *part == "half" { 0.5 } else { 0.25 }), after);
        }
    }
    if let ["of", "a" | "an", after @ ..] | ["person" | "patient" | "machine", after @ ..] = rest
        && value.is_some()
        && (is_joined || rest[0] == "of")
    {
        rest = after;
    }
    match (value.or(is_joined.then_some(1.0)), unit_at(rest)) {
        (Some(value), Some(unit)) => lasting(value * unit, unit, &rest[1..]),
        _ => Ok(None),
    }
}
