//! The words and flags that say how a customer's visit ended.

use std::collections::HashMap;

use models::log::Outcome;
use models::message::listed;

use super::cell::is_missing;
use super::column::Column;
use super::guess::Plan;
use super::preview::{cell_text, write_cell};
use super::reading::{Lines, Reading};
use super::reason::Reason;
use super::vocabulary::Name;
use super::{Role, Topic, share};
use crate::input::table::Cell;

const SERVED: &str = "answer* ans served serviced handled complet* done finish* ok success* succeeded agent connected \
                      resolved solved closed seen treated discharg* admit* attended processed bedient angenommen \
                      beantwortet erledigt abgeschlossen behandelt repondu* decroch* traite* servi servie termin* \
                      atendid* contestad* respondid* resuelt*";
const GAVE_UP: &str = "aband* abn aban hang* hung* reneg* lwbs lwot dnw left quit* gave gaveup walk* elope* cancel* missed \
                       lost dropped timeout timed unanswered unserved noanswer aufgelegt aufleger abgebrochen abbruch \
                       aufgegeben verpasst verloren raccroch* perdu* manque* annul* colgad* colgo perdid*";
const TURNED_AWAY: &str = "busy block* reject* refus* denied balk* baulk* turned* overflow* full congestion throttled \
                           diverted besetzt abgewiesen abgelehnt blockiert occupe* rejet* bloqu* dissuad* ocupad* \
                           rechazad*";
const OPEN: &str = "open waiting pending queued active new progress ongoing offen wartend cours attente abierto espera";
const NOT: &str = "not no non never without nicht kein* ohne pas sans sin";
const YES: [&str; 11] = ["1", "yes", "y", "true", "t", "x", "ja", "wahr", "oui", "vrai", "si"];
const NO: [&str; 9] = ["0", "no", "n", "false", "f", "nein", "falsch", "non", "faux"];

/// Any further words are taken as unknown, with no choice.
const MAX_WORDS: usize = 500;
const MAX_CHOICES: usize = 12;

/// `None` leaves the row out, and `Unknown` leaves it to the times.
const MEANINGS: [(Option<Outcome>, &str); 5] = [
    (Some(Outcome::Served), "served"),
    (Some(Outcome::GaveUp), "gave up"),
    (Some(Outcome::TurnedAway), "turned away"),
    (Some(Outcome::Unknown), "what the times say"),
    (None, "leave the row out"),
];

pub(super) fn caption(outcome: Outcome) -> &'static str {
    MEANINGS.iter().find(|meaning| meaning.0 == Some(outcome)).map_or("", |meaning| meaning.1)
}

/// `None` if the word is not known.
fn meaning(word: &str, heading: &Name) -> Option<Outcome> {
    let name = Name::new(word.strip_suffix(".0").unwrap_or(word));
    if YES.contains(&name.key()) || NO.contains(&name.key()) {
        return match (of_word(heading)?, YES.contains(&name.key())) {
            (flagged, true) => Some(flagged),
            (Outcome::Served, false) => Some(Outcome::GaveUp),
            (_, false) => Some(Outcome::Unknown),
        };
    }
    match name.key().parse() {
        // As a web server answers.
        Ok(429 | 503) => Some(Outcome::TurnedAway),
        Ok(499) => Some(Outcome::GaveUp),
        Ok(100..600) => Some(Outcome::Served),
        _ => of_word(&name),
    }
}

fn of_word(name: &Name) -> Option<Outcome> {
    let is_denied = name.has(NOT);
    Some(match () {
        () if name.has("show*") => return None,
        () if is_denied && name.has(SERVED) => Outcome::GaveUp,
        () if name.has(TURNED_AWAY) && !is_denied => Outcome::TurnedAway,
        // “Agent hung up” and “Left after being seen” come after service.
        () if name.has(GAVE_UP) && !name.has("agent after") => {
            if is_denied && name.has("aband*") {
                Outcome::Unknown
            } else {
                Outcome::GaveUp
            }
        }
        () if name.has(SERVED) => Outcome::Served,
        () if name.has(OPEN) => Outcome::Unknown,
        () => return None,
    })
}

pub(super) fn is_flag(column: &Column) -> bool {
    let is_answer = |text: &str| {
        let name = Name::new(text.strip_suffix(".0").unwrap_or(text));
        YES.contains(&name.key()) || NO.contains(&name.key())
    };
    column.texts().next().is_some() && column.distinct() <= 6 && column.texts().all(is_answer)
}

/// The share of a column's first cells that are known outcomes.
pub(super) fn known_share(column: &Column) -> f64 {
    let mut known: HashMap<&str, bool> = HashMap::new();
    let is_known = |text| *known.entry(text).or_insert_with(|| meaning(text, &column.name).is_some());
    share(column.texts().take(200).map(is_known)).max(0.0)
}

struct Word {
    text: String,
    guess: Option<Outcome>,
    taken: Option<Outcome>,
    count: usize,
}

pub(super) struct Outcomes<'a> {
    plan: &'a Plan,
    words: Vec<Word>,
    /// By the column and the cell, as `key` has them.
    places: HashMap<String, usize>,
    key: String,
    /// The last word that stood in place of a time, with its meaning, and the rows with such a word.
    in_place: (String, Option<Outcome>),
    stand_ins: Lines,
}

impl<'a> Outcomes<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        Self {
            plan,
            words: Vec::new(),
            places: HashMap::new(),
            key: String::new(),
            in_place: Default::default(),
            stand_ins: Lines::default(),
        }
    }

    /// Changes `outcome` if the cell says more than an earlier flag did.
    pub fn read(
        &mut self,
        column: usize,
        cell: Cell,
        line: usize,
        outcome: &mut Outcome,
        reading: &mut Reading,
    ) -> Result<(), Reason> {
        self.key.clear();
        write_cell(&mut self.key, cell);
        if is_missing(&self.key) {
            return Ok(());
        }
        self.key.extend(char::from_u32(column as u32));
        let place = self.places.get(&self.key).copied().or_else(|| self.learn(column, cell, reading));
        let Some(word) = place.map(|place| &mut self.words[place]) else { return Ok(()) };
        word.count += 1;
        let taken = word.taken.ok_or(Reason::Unwanted)?;
        if taken as u8 > *outcome as u8 {
            *outcome = taken;
        }
        if let Some(cell) = reading.account.preview.row(line).and_then(|row| row.cells.get_mut(column)) {
            cell.understood = Some(caption(taken).into());
        }
        Ok(())
    }

    /// Takes a word such as “abandoned” that stands in place of a time, and returns whether it did.
    pub fn read_in_place(&mut self, flaw: Reason, cell: Cell, line: usize, outcome: &mut Outcome) -> bool {
        let (Reason::Unreadable(Role::Start | Role::End | Role::Service), Cell::Text(text)) = (flaw, cell) else {
            return false;
        };
        if text != self.in_place.0 && text.len() < 40 && !text.contains(char::is_numeric) {
            self.in_place = (text.to_owned(), of_word(&Name::new(text)).filter(|&meaning| meaning != Outcome::Served));
        }
        let Some(meaning) = self.in_place.1.filter(|_| text == self.in_place.0) else { return false };
        *outcome = meaning;
        self.stand_ins.add(line);
        true
    }

    fn learn(&mut self, column: usize, cell: Cell, reading: &Reading) -> Option<usize> {
        if self.places.len() >= MAX_WORDS {
            return None;
        }
        let (written, heading) = (cell_text(cell, 60), &self.plan.titles[column]);
        let guess = meaning(&written, &Name::new(heading));
        let is_alone = self.plan.columns(Role::Outcome).count() == 1;
        let text = if is_alone { written } else { format!("{}: {written}", cell_text(Cell::Text(heading), 30)) };
        let place = self.words.iter().position(|word| word.text.eq_ignore_ascii_case(&text)).unwrap_or_else(|| {
            let answer = reading.answer(&Topic::Outcome(text.clone()), &MEANINGS);
            self.words.push(Word { text, guess, taken: answer.unwrap_or(guess.or(Some(Outcome::Unknown))), count: 0 });
            self.words.len() - 1
        });
        self.places.insert(self.key.clone(), place);
        Some(place)
    }

    pub fn report(mut self, reading: &mut Reading) {
        reading.note_at("A word in place of a time is taken as the outcome ({}).", &self.stand_ins);
        self.words.sort_by_key(|word| std::cmp::Reverse(word.count));
        let is_guessed = |word: &&Word| reading.answer(&Topic::Outcome(word.text.clone()), &MEANINGS).is_none();
        let with = |guess: Option<Outcome>| {
            let words: Vec<&str> = self
                .words
                .iter()
                .filter(is_guessed)
                .filter(|it| it.guess == guess)
                .map(|it| it.text.as_str())
                .collect();
            (!words.is_empty()).then(|| listed(&words))
        };
        let said = [Outcome::Served, Outcome::GaveUp, Outcome::TurnedAway]
            .map(|it| with(Some(it)).map(|words| format!("{words} as {}", caption(it))));
        let (said, unknown) = (said.into_iter().flatten().collect::<Vec<_>>(), with(None));
        if !said.is_empty() {
            reading.note(format!("Outcomes were read so: {}.", said.join("; ")));
        }
        if let Some(words) = unknown {
            reading.note(format!("Not known as an outcome: {words}. In those rows the times decide."));
        }
        if self.places.len() >= MAX_WORDS {
            reading
                .note(format!("There are over {MAX_WORDS} different outcomes. For the later ones the times decide."));
        }
        for word in self.words.into_iter().take(MAX_CHOICES) {
            reading.choose(Topic::Outcome(word.text), &MEANINGS, word.taken);
        }
    }
}
