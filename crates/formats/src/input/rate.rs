//! Rates and times with units: `30/h`, `every 5 minutes`, `4 min`, `0:02:14`.

use models::message::quoted;
use models::unit::Unit;

use super::number::number;
use super::phrase::Phrase;
use super::words::seconds_in;
use super::{Parsed, phrase};

/// Reads the name of a time unit.
pub fn unit(word: &str) -> Option<Unit> {
    let seconds = seconds_in(word.trim().trim_end_matches('.').to_ascii_lowercase().as_str());
    Unit::ALL.into_iter().find(|unit| seconds == Some(unit.seconds()))
}

/// Reads a rate. A time with a unit is taken as the mean time between events.
pub fn rate(text: &str, unit: Option<Unit>) -> Parsed<f64> {
    with_unit(text, unit)?.map_or_else(|| number(text), |(events, time)| Ok(events / time))
}

/// Reads a time. A rate with a unit is taken as one event in that time.
pub fn time(text: &str, unit: Option<Unit>) -> Parsed<f64> {
    with_unit(text, unit)?.map_or_else(|| number(text), |(events, time)| Ok(time / events))
}

/// The scenario unit that best suits a rate or a time, if it names a unit.
pub fn unit_in(text: &str) -> Option<Unit> {
    phrase::read(text).ok()?.map(|phrase| Unit::suiting(phrase.named))
}

/// What follows the number in a plain time such as `4 min`; `None` for a rate, or a longer phrase.
pub fn unit_written(text: &str) -> Option<&str> {
    let unit = text.trim_start_matches(|mark: char| mark.is_ascii_digit() || ".,".contains(mark));
    (unit.len() < text.len() && seconds_in(unit.trim()).is_some()).then_some(unit)
}

/// What is meant by `typed` in a field that showed the time `shown`: `30` over `20 s` is `30 s`.
pub fn in_unit_shown(typed: &str, shown: &str) -> String {
    let is_bare = number(typed).is_ok() && !typed.contains('/');
    unit_written(shown).filter(|_| is_bare).map_or_else(|| typed.to_owned(), |unit| [typed.trim(), unit].concat())
}

/// The refusal of a text with a unit in a model without one.
pub(crate) fn needs_unit(text: &str) -> String {
    format!("{} has a unit, but the model has none. Choose a time unit first.", quoted(text))
}

/// So many events in so much time, scaled so that their ratio is in `unit`. `None` where the text names no unit.
fn with_unit(text: &str, unit: Option<Unit>) -> Parsed<Option<(f64, f64)>> {
    let Some(Phrase { events, seconds, .. }) = phrase::read(text)? else { return Ok(None) };
    Ok(Some((events * unit.ok_or_else(|| needs_unit(text))?.seconds(), seconds)))
}

#[cfg(test)]
mod tests {
    use numerics::testing::seeded;
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_bare_number_keeps_the_unit_that_its_field_showed() {
        let typed =
            [("30", "20 s"), ("1,5 ", "6min"), ("2 h", "20 s"), ("30", "0.1"), ("30", "12/h"), ("3", "1 h 30 min")];
        assert_eq!(typed.map(|(typed, shown)| in_unit_shown(typed, shown)), ["30 s", "1,5min", "2 h", "30", "30", "3"]);
    }

    #[test]
    fn converts_to_the_scenario_unit() {
        let written = [
            ("30/h", 0.5),
            ("30 / Hour", 0.5),
            ("30 calls per hour", 0.5),
            ("2 per 5 min", 0.4),
            ("4 min", 0.25),
            ("30s", 2.0),
            ("1/(4 min)", 0.25),
            ("1h 20min", 0.0125),
            ("30 h⁻¹", 0.5),
            ("1/4", 0.25),
            ("2,5 mins", 0.4),
        ];
        for (text, value) in written {
            assert_eq!(rate(text, Some(Unit::Minute)), Ok(value), "{text}");
            assert_eq!(time(text, Some(Unit::Minute)), Ok(if text == "1/4" { value } else { 1.0 / value }), "{text}");
        }
    }

    #[test]
    fn says_why_it_cannot_convert() {
        assert!(rate("30/h", None).unwrap_err().contains("time unit"));
        assert!(rate("1/2 h", Some(Unit::Hour)).unwrap_err().contains("rate or a time"));
        assert!(rate("3 parsecs", Some(Unit::Hour)).is_err());
    }

    #[test]
    fn reads_rates_as_people_say_them() {
        let (day, year) = (1440.0, 365.25 * 1440.0);
        // Each phrase, and the minutes between events that it means.
        let said: [(&[&str], f64); 16] = [
            (&["every 5 minutes", "one every 5 min", "A customer arrives every five minutes", "once in 5 min."], 5.0),
            (&["6 in 15 minutes", "6 calls/15 min", "15 min for 6 calls", "two and a half minutes", "2m30s"], 2.5),
            (
                &[
                    "3 an hour",
                    "3 each hour",
                    "3 hourly",
                    "about 3 times an hour on average",
                    "3 h-1",
                    "3 cph",
                    "an average of 3 per hour",
                    "λ = 3/hr",
                ],
                20.0,
            ),
            (
                &[
                    "12 minutes per patient",
                    "12 min/job",
                    "12 min each",
                    "12 mins a call",
                    "5 per hour (12 min)",
                    "0.2 h, 12 min",
                    "5/hour/agent",
                ],
                12.0,
            ),
            (&["25 rps", "25 QPS", "25Hz", "25 req/s", "1500 rpm", "40 ms", "2.5e1/s", "2.16M per day"], 1.0 / 1500.0),
            (
                &["90 calls per half hour", "90 per half-hour", "45 a quarter hour", "90 per 30-minute interval"],
                1.0 / 3.0,
            ),
            (&["half an hour", "1/2 an hour", "½ h", "every half hour", "twice hourly", "16 per 8-hour day"], 30.0),
            (&["three quarters of an hour", "3/4 of an hour", "0:45 h", "45:00 min", "45:00 (mm:ss)"], 45.0),
            (
                &[
                    "an hour and a half",
                    "1 1/2 hours",
                    "1h30",
                    "1 hr. and 30 min",
                    "1 hour, 30 minutes",
                    "1:30:00",
                    "ninety minutes",
                ],
                90.0,
            ),
            (&["0:02:14", "00:02:14.0", "2:14.0", "2:14 min", "0 days 00:02:14", "every 0:02:14"], 134.0 / 60.0),
            (&["2k/day", "2 thousand a day", "0.002 million daily", "14 000 per week"], day / 2000.0),
            (
                &[
                    "every other day",
                    "7 a fortnight",
                    "2 days",
                    "2 days, 0:00:00",
                    "2 days (48 h)",
                    "2 days = 48 h",
                    "2 days, 48 hours",
                ],
                2.0 * day,
            ),
            (&["3/year", "3 per annum", "3 p.a.", "every 4 months", "0.75 a quarter", "300% per yr"], year / 3.0),
            (&["monthly", "a dozen a year", "1 mo"], year / 12.0),
            (&["5 per 1000 person-years", "1 per 2 centuries"], 200.0 * year),
            (&["twenty-five minutes between arrivals", "25 M", "~25 min"], 25.0),
        ];
        for (text, minutes) in said.iter().flat_map(|(texts, minutes)| texts.iter().map(move |text| (text, minutes))) {
            let read = time(text, Some(Unit::Minute)).unwrap_or_else(|why| panic!("{text}: {why}"));
            assert!((read / minutes - 1.0).abs() < 1e-14, "{text}: {read}");
            assert!(rate(text, None).unwrap_err().contains("time unit"), "{text}");
        }
    }

    #[test]
    fn no_word_that_changes_the_number_is_passed_over() {
        let unclear = "5-6 per hour|5 or 6 an hour|2m/day|8 hours per day|5 min an hour|30 per working day|\
                       biweekly|year|every second day|3 per year per 1000|9:30 am|3:75 min|1:2:3:4|\
                       less than 5 min|h|1/3 an hour|two hundred fifty an hour|30 min 2 h|3:20 s|1,000 per hour|2B/day|\
                       48 per day (8 h)|48 per day, 8 hours|48 per day 8 h|1 h (30 min)";
        for text in unclear.split('|') {
            assert!(rate(text, Some(Unit::Minute)).is_err(), "{text}");
        }
        assert!(rate("3:20", Some(Unit::Second)).unwrap_err().ends_with("Write 3:20 min or 3:20 h."));
    }

    #[test]
    fn a_phrase_suggests_its_unit() {
        use Unit::*;
        let suggested =
            [("15 per hour", Hour), ("4.5 min", Minute), ("250 ms", Second), ("3/year", Day), ("0:02:14", Minute)];
        for (text, unit) in suggested {
            assert_eq!(unit_in(text), Some(unit), "{text}");
        }
        assert!(["4", "1/3", "3:20", "hour", "2a"].iter().all(|text| unit_in(text).is_none()));
    }

    proptest! {
        #![proptest_config(seeded(3000))]

        #[test]
        fn no_phrase_makes_the_reader_panic(
            text in r"(( |/|:|-1|\.|\(|1|30|e|M|a|an|and|half|of|per|every|min|h|quarter|twenty|k|\PC) ?){0,8}",
        ) {
            prop_assert_eq!(rate(&text, Some(Unit::Hour)).is_ok(), time(&text, Some(Unit::Hour)).is_ok());
        }
    }
}
