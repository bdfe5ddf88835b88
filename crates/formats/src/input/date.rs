//! Dates and weekdays in English, German, French and Spanish: `2024-03-04`, `4.3.24`, `Mon 4 Mar`, `mardi`.

use time::{Date, Month};

/// For a date that names none.
const COMMON_YEAR: i32 = 2023;

const WEEKDAYS: [&str; 7] = [
    "monday montag lundi lunes",
    "tuesday dienstag mardi martes",
    "wednesday mittwoch mercredi miércoles miercoles",
    "thursday donnerstag jeudi jueves",
    "friday freitag vendredi viernes",
    "saturday samstag samedi sábado sabado",
    "sunday sonntag dimanche domingo",
];

const MONTHS: [&str; 12] = [
    "january januar janvier enero",
    "february februar février febrero",
    "march märz mrz mars marzo",
    "april avril abril",
    "may mai mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august août agosto",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember décembre diciembre",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Day {
    /// Julian day numbers. `03/04/2024` has two, `13/04/2024` only the first, and `4 March` the same one twice.
    Date { day_first: Option<i32>, month_first: Option<i32> },
    /// Monday is 0.
    Weekday(i32),
}

impl Day {
    /// `Day 2`, or a spreadsheet's number for a date. Only its distance from others like it has a meaning.
    pub fn numbered(number: i32) -> Self {
        Self::Date { day_first: Some(number), month_first: Some(number) }
    }
}

/// Reads text in lower case.
pub(crate) fn read(text: &str) -> Option<Day> {
    if !text.chars().all(|mark| mark.is_alphanumeric() || " ,./-".contains(mark)) {
        return None;
    }
    let runs = |is_part: fn(char) -> bool| text.split(move |mark| !is_part(mark)).filter(|run| !run.is_empty());
    let numbers: Vec<i32> = runs(char::is_numeric).map(|run| run.parse().ok()).collect::<Option<_>>()?;
    let words: Vec<&str> =
        runs(char::is_alphabetic).filter(|word| !["st", "nd", "rd", "th", "of", "de"].contains(word)).collect();
    let (weekday, month) = (|word| place(&WEEKDAYS, word, 2), |word| place(&MONTHS, word, 3));
    let month = match words[..] {
        [] if numbers.is_empty() => return (text == "th").then_some(Day::Weekday(3)),
        [word] if numbers.is_empty() => return weekday(word).map(Day::Weekday),
        ["day"] => return numbers.first().filter(|_| numbers.len() == 1).map(|&number| Day::numbered(number)),
        [] => None,
        // “mar” is March or a Tuesday.
        [word] if weekday(word).is_some() && (month(word).is_none() || text.contains('/')) => None,
        [word] => Some(month(word)? + 1),
        [first, second] => Some(weekday(first).and(month(second))? + 1),
        _ => return None,
    };
    let (day_first, month_first) = match (month, &numbers[..]) {
        (Some(month), &[day]) => twice(julian(COMMON_YEAR, month, day)),
        (Some(month), &[year @ 1000..=9999, day] | &[day, year]) => twice(julian(year, month, day)),
        (None, &[year @ 1000..=9999, month, day]) => twice(julian(year, month, day)),
        (None, &[a, b, year]) => (julian(year, b, a), julian(year, a, b)),
        (None, &[a, b]) if text.contains('/') || text.ends_with('.') => {
            (julian(COMMON_YEAR, b, a), julian(COMMON_YEAR, a, b))
        }
        _ => return None,
    };
    day_first.or(month_first).map(|_| Day::Date { day_first, month_first })
}

/// The entry with a name that begins with `word`, which must have `least` letters.
fn place(entries: &[&str], word: &str, least: usize) -> Option<i32> {
    let has_name = |names: &&str| names.split(' ').any(|name| name.starts_with(word));
    entries.iter().position(has_name).filter(|_| word.len() >= least).map(|at| at as i32)
}

fn twice(day: Option<i32>) -> (Option<i32>, Option<i32>) {
    (day, day)
}

pub(crate) fn julian(year: i32, month: i32, day: i32) -> Option<i32> {
    let year = if year < 100 { year + 2000 } else { year };
    let month = Month::try_from(u8::try_from(month).ok()?).ok()?;
    Date::from_calendar_date(year, month, u8::try_from(day).ok()?).ok().map(Date::to_julian_day)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_date_is_read_in_any_spelling() {
        let day = Some(2_460_374);
        for text in ["2024-03-04", "2024/3/4", "4 mar 2024", "monday, march 4th, 2024", "04-mar-24", "4. märz 2024"] {
            assert_eq!(read(text), Some(Day::Date { day_first: day, month_first: day }), "{text}");
        }
        assert_eq!(read("mo 04.03.24"), Some(Day::Date { day_first: day, month_first: Some(2_460_404) }));
        assert_eq!(read("3/14/2024"), Some(Day::Date { day_first: None, month_first: Some(2_460_384) }));
    }

    #[test]
    fn weekdays_may_be_cut_short() {
        for week in ["mo tu we th fr sa su", "mo di mi do fr sa so", "lun. mar. mer. jeu. ven. sam. dim."] {
            assert!(week.split(' ').zip(0..).all(|(word, at)| read(word) == Some(Day::Weekday(at))), "{week}");
        }
        assert!(["", "8.30", "8-9", "31/02/2024", "total", "s", "may"].iter().all(|text| read(text).is_none()));
    }
}
