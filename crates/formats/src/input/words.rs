//! The words in which people give rates and times.

use super::number::plain_text;

const DAY: f64 = 86_400.0;
const YEAR: f64 = 365.25 * DAY;

/// Abbreviations that hold punctuation. Longer ones come first.
const SIGNS: [(&str, &str); 7] = [
    ("hh:mm:ss", "h"),
    ("h:mm:ss", "h"),
    ("mm:ss", "min"),
    ("m:ss", "min"),
    ("hh:mm", "h"),
    ("h:mm", "h"),
    ("p.a.", "per year"),
];

/// The length of the unit of time that a word in lower case names.
pub(crate) fn seconds_in(word: &str) -> Option<f64> {
    Some(match word {
        "ns" | "nanosecond" | "nanoseconds" => 1e-9,
        "us" | "µs" | "μs" | "usec" | "microsecond" | "microseconds" => 1e-6,
        "ms" | "msec" | "msecs" | "millis" | "millisecond" | "milliseconds" => 1e-3,
        "s" | "sec" | "secs" | "second" | "seconds" => 1.0,
        "m" | "min" | "mins" | "minute" | "minutes" => 60.0,
        "h" | "hr" | "hrs" | "hour" | "hours" => 3600.0,
        "d" | "day" | "days" => DAY,
        "wk" | "wks" | "week" | "weeks" => 7.0 * DAY,
        "fortnight" | "fortnights" => 14.0 * DAY,
        "mo" | "mth" | "month" | "months" => YEAR / 12.0,
        "qtr" | "quarter" | "quarters" => YEAR / 4.0,
        "yr" | "yrs" | "year" | "years" | "annum" => YEAR,
        "decade" | "decades" => 10.0 * YEAR,
        "century" | "centuries" => 100.0 * YEAR,
        _ => return None,
    })
}

/// The same, in German, French and Spanish.
pub(crate) fn seconds_abroad(word: &str) -> Option<f64> {
    Some(match word {
        "sek" | "sekunden" | "secondes" | "seg" | "segundos" => 1.0,
        "minuten" | "minutos" | "mn" => 60.0,
        "std" | "stunden" | "heures" | "horas" => 3600.0,
        _ => return None,
    })
}

/// A number from zero to nineteen, or one of the tens.
pub(super) fn numeral(word: &str) -> Option<f64> {
    let small = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen \
                 sixteen seventeen eighteen nineteen";
    let tens = "twenty thirty forty fifty sixty seventy eighty ninety";
    let place = |list: &str| list.split(' ').position(|name| name == word).map(|at| at as f64);
    place(small).or_else(|| place(tens).map(|at| 20.0 + 10.0 * at))
}

pub(super) fn multiplier(word: &str) -> Option<f64> {
    Some(match word.strip_suffix('s').filter(|stem| stem.len() > 3).unwrap_or(word) {
        "percent" => 0.01,
        "dozen" => 12.0,
        "hundred" => 100.0,
        "k" | "thousand" => 1e3,
        "lakh" => 1e5,
        "million" | "mln" | "mio" | "mil" => 1e6,
        "crore" => 1e7,
        "billion" | "bn" => 1e9,
        "trillion" => 1e12,
        _ => return None,
    })
}

/// What a word is short for. Words that only hedge stand for nothing.
fn spelt_out(word: &str) -> Option<&'static str> {
    Some(match word {
        "about" | "around" | "approx" | "approximately" | "roughly" | "avg" | "average" | "mean" | "on" | "aht" => "",
        "once" => "1",
        "twice" => "2",
        "thrice" => "3",
        "rps" | "qps" | "tps" | "cps" | "pps" | "eps" | "fps" | "iops" | "hz" | "hertz" => "per s",
        "khz" | "krps" | "kqps" | "ktps" | "kpps" => "k per s",
        "rpm" | "qpm" | "tpm" | "cpm" => "per min",
        "rph" | "qph" | "tph" | "cph" | "vph" | "uph" => "per h",
        "hourly" => "every hour",
        "daily" => "every day",
        "weekly" => "every week",
        "fortnightly" => "every fortnight",
        "monthly" => "every month",
        "quarterly" => "every qtr",
        "yearly" | "annually" => "every year",
        _ => return None,
    })
}

/// Cuts a phrase into words in lower case and the numbers between them. A slash that is not a fraction's is `per`.
pub(super) fn cut(text: &str) -> Vec<String> {
    let mut plain = plain_text(text);
    // “λ = 4/h”
    if let Some(at) = plain.find('=').filter(|&at| plain[..at].trim_end().chars().all(char::is_alphabetic)) {
        plain.drain(..=at);
    }
    for (short, long) in SIGNS {
        if plain.contains(short) {
            plain = plain.replace(short, long);
        }
    }
    let inverse = ["^-1", "^(-1)", "^{-1}", "-1"].iter().find_map(|mark| plain.strip_suffix(mark));
    if let Some(rest) = inverse.filter(|rest| rest.ends_with(char::is_alphabetic)) {
        let amount = rest.trim_end_matches(char::is_alphabetic);
        plain = format!("{amount} per {}", &rest[amount.len()..]);
    }

    let marks: Vec<char> = plain.chars().collect();
    let mut pieces: Vec<(bool, String)> = Vec::new();
    for (at, &mark) in marks.iter().enumerate() {
        let before = marks[..at].iter().rfind(|mark| **mark != ' ').copied().unwrap_or(' ');
        let after = marks[at + 1..].iter().find(|mark| **mark != ' ').copied().unwrap_or(' ');
        let follows_number = before.is_ascii_digit() || before == '.';
        if mark == '/' && !(before.is_ascii_digit() && (after.is_ascii_digit() || after == '.')) {
            pieces.extend([(true, "per".to_owned()), (false, String::new())]);
            continue;
        }
        let is_power = "eEx".contains(mark) && follows_number && (after.is_ascii_digit() || "+-".contains(after));
        let is_letter = mark.is_alphabetic() && !is_power;
        match pieces.last_mut() {
            Some((is_word, piece)) if *is_word == is_letter => piece.push(mark),
            _ => pieces.push((is_letter, mark.into())),
        }
    }

    let mut words = Vec::new();
    for (at, (is_word, piece)) in pieces.iter().enumerate() {
        if !is_word {
            // A point or a hyphen straight after a word belongs to it: “hr. 30”, “half-hour”.
            let number = piece.strip_prefix(['.', ',', '-']).filter(|_| at > 0 && !pieces[at - 1].1.is_empty());
            let number = number.unwrap_or(piece).trim_matches([' ', '(', ')', '~', '≈']).trim_end_matches('-');
            words.extend((!number.is_empty()).then(|| number.to_owned()));
            continue;
        }
        // 2M a day are millions, and 2M alone is minutes.
        let is_million = piece == "M" && pieces[at + 1..].iter().any(|later| later.0 && later.1 != "S");
        let word = if is_million { "million".to_owned() } else { piece.to_lowercase() };
        words.extend(spelt_out(&word).unwrap_or(&word).split_whitespace().map(str::to_owned));
    }
    words
}
