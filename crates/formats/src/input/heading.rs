//! What a column's heading says: `talk_time_sec`, `Rate (per year)`, `fromState`.

use super::words::{seconds_abroad, seconds_in};

pub(crate) const TOTALS: &str = "total totals subtotal sum average avg mean overall summe gesamt gesamtergebnis ergebnis \
                      durchschnitt mittelwert totaux somme moyenne suma totales promedio media";

pub struct Heading {
    /// In lower case. A slash is `per`.
    words: Vec<String>,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let mut spaced = String::new();
        let mut last = ' ';
        for mark in text.chars().take(200) {
            if (last.is_lowercase() && mark.is_uppercase()) || last.is_numeric() != mark.is_numeric() {
                spaced.push(' ');
            }
            if mark == '/' {
                spaced.push_str(" per ")
            } else {
                spaced.extend(mark.to_lowercase())
            }
            last = mark;
        }
        let words = spaced.split(|mark: char| !mark.is_alphanumeric()).filter(|word| !word.is_empty());
        Self { words: words.map(str::to_owned).collect() }
    }

    /// Whether it holds any of the words in a list parted by spaces.
    pub fn has(&self, list: &str) -> bool {
        list.split(' ').any(|wanted| self.words.iter().any(|word| word == wanted))
    }

    /// The unit of the times below it. “Day” and “second” in the singular name something else.
    pub(crate) fn time_unit(&self) -> Option<&str> {
        let clocks = [("hh mm ss", "h"), ("mm ss", "min"), ("m ss", "min"), ("hh mm", "h"), ("h mm", "h")];
        let phrase = format!(" {} ", self.words.join(" "));
        let clock = clocks.into_iter().find(|clock| phrase.contains(&format!(" {} ", clock.0)));
        let is_unit = |&(at, word): &(usize, &String)| {
            let is_last = at + 1 == self.words.len();
            seconds_in(word).is_some()
                && (at == 0 || self.words[at - 1] != "per")
                && match word.as_str() {
                    "s" | "m" | "h" | "d" | "us" | "min" => is_last || (word == "min" && at > 0),
                    "sec" | "hr" | "msec" | "usec" | "wk" | "yr" => true,
                    other => other.ends_with('s'),
                }
        };
        clock
            .map(|clock| clock.1)
            .or_else(|| self.words.iter().enumerate().rfind(is_unit).map(|found| found.1.as_str()))
    }

    /// The seconds in that unit, or in one that is named in German, French or Spanish.
    pub(crate) fn seconds(&self) -> Option<f64> {
        let abroad = || self.words.iter().filter_map(|word| seconds_abroad(word)).reduce(f64::min);
        self.time_unit().and_then(seconds_in).or_else(abroad)
    }

    pub(crate) fn words(&self) -> &[String] {
        &self.words
    }

    /// The unit after “per”.
    pub(crate) fn rate_unit(&self) -> Option<&str> {
        self.words
            .windows(2)
            .find(|pair| pair[0] == "per" && seconds_in(&pair[1]).is_some())
            .map(|pair| pair[1].as_str())
    }
}

pub(crate) fn is_percent(heading: &str) -> bool {
    heading.contains('%') || Heading::new(heading).has("percent percentage pct")
}

/// Whether a row's label makes it a total.
pub(crate) fn is_total(text: &str) -> bool {
    let heading = Heading::new(text);
    heading.has(TOTALS) || (heading.has("whole all") && heading.has("day")) || text == "Σ"
}

/// The seconds in the unit of the rates below a heading.
pub(crate) fn rate_unit(text: &str) -> Option<f64> {
    let heading = Heading::new(text);
    let foreign = [("stunde std heure hora", 3600.0), ("minute minuto", 60.0)];
    let is_per = heading.has("per pro je par por") && !heading.has("half quarter halbe demi media");
    let in_words = || named(&heading, &foreign).filter(|_| is_per && !text.contains(char::is_numeric));
    let in_one_word = || (heading.has("hourly cph") && !heading.has("half quarter")).then_some(3600.0);
    heading.rate_unit().filter(|&unit| unit != "quarter").and_then(seconds_in).or_else(in_words).or_else(in_one_word)
}

fn named(heading: &Heading, units: &[(&str, f64)]) -> Option<f64> {
    units.iter().find(|unit| heading.has(unit.0)).map(|unit| unit.1)
}
