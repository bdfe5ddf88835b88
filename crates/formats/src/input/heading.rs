//! What a column's heading says: `talk_time_sec`, `Rate (per year)`, `fromState`.

use super::words::seconds_in;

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
