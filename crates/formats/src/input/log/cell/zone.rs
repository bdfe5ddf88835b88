//! The zone after a time: `Z`, `+05:30`, `GMT+1`, `CEST`, `[Europe/Paris]`.

use super::digits;

/// Hours ahead of UTC. Only the differences within a file matter, so a name with two meanings does no harm.
const NAMED: [(&str, f64); 19] = [
    ("Z UTC UT GMT WET", 0.0),
    ("BST WEST CET MEZ", 1.0),
    ("CEST MESZ EET SAST", 2.0),
    ("EEST MSK", 3.0),
    ("HKT SGT AWST", 8.0),
    ("JST KST", 9.0),
    ("ACST", 9.5),
    ("AEST", 10.0),
    ("ACDT", 10.5),
    ("AEDT", 11.0),
    ("NZST", 12.0),
    ("NZDT", 13.0),
    ("ADT BRT", -3.0),
    ("EDT AST", -4.0),
    ("EST CDT", -5.0),
    ("CST MDT", -6.0),
    ("MST PDT", -7.0),
    ("PST AKDT", -8.0),
    ("AKST", -9.0),
];

/// The last name that was met, since a file has one or two.
#[derive(Default)]
pub(super) struct Zones {
    name: String,
    offset: Option<i32>,
}

impl Zones {
    /// The seconds ahead of UTC, if the text begins with a zone that tells them, and what follows the zone.
    pub fn read<'a>(&mut self, text: &'a str) -> (Option<i32>, &'a str) {
        let (mut offset, mut rest) = self.named(text);
        if let Some((seconds, after)) = numeric(rest) {
            (offset, rest) = (Some(seconds), self.named(after.trim_start()).1);
        }
        let rest = rest.trim_start();
        let is_region = rest.starts_with(|mark: char| mark.is_ascii_uppercase())
            && rest.contains('/')
            && !rest.contains(|mark: char| mark.is_ascii_digit());
        let is_remark = rest.starts_with(['(', '[']) && rest.ends_with([')', ']']);
        (offset, if is_region || is_remark { "" } else { rest })
    }

    fn named<'a>(&mut self, text: &'a str) -> (Option<i32>, &'a str) {
        let (name, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
        if name.is_empty() {
            return (None, text);
        }
        if name != self.name {
            let entry = NAMED.iter().find(|entry| entry.0.split(' ').any(|known| known.eq_ignore_ascii_case(name)));
            name.clone_into(&mut self.name);
            self.offset = entry.map(|entry| (entry.1 * 3600.0) as i32);
        }
        let looks_like_one =
            name.len() <= 5 && name.ends_with('T') && name.bytes().all(|byte| byte.is_ascii_uppercase());
        if self.offset.is_some() || (looks_like_one && rest.is_empty()) { (self.offset, rest) } else { (None, text) }
    }
}

fn numeric(text: &str) -> Option<(i32, &str)> {
    let (hours, minutes, rest) = match digits(text.strip_prefix(['+', '-'])?) {
        (packed, 4, rest) => (packed / 100, packed % 100, rest),
        (hours, 1 | 2, rest) => match rest.strip_prefix(':').map(digits) {
            Some((minutes, 2, rest)) => (hours, minutes, rest),
            _ => (hours, 0, rest),
        },
        _ => return None,
    };
    let is_offset = hours <= 14 && [0, 30, 45].contains(&minutes) && !rest.starts_with([':', '/', '.', '-']);
    let seconds = (3600 * hours + 60 * minutes) as i32;
    is_offset.then_some((if text.starts_with('-') { -seconds } else { seconds }, rest))
}
