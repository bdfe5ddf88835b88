//! No bytes make the reader panic or hang, and whatever it returns keeps the promises of [`Data`].

use numerics::testing::seeded;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::*;

const HEADINGS: &str = "arrival|start|end|wait|service|outcome|date|gap|stay|wrap|time|count|agents|state|id|step|day|hour|\
                        abandoned|duration (h)|End date|Call start|latency_ms|calls per hour|Mon|Tue|x|";
/// A column draws most of its cells from one of these.
const CELLS: [&str; 9] = [
    "0|1|2|3|5|8|13|-1|0.5|1,250|1.250|2,5|830|24",
    "1e30|-1e30|1e308|1e-320|18446744073709551615|9999999999999999999|0.0000000000000000001|1e-9",
    "1773788428|1773788428123|1773788428123456789|46098.5|20260317|20260317230028|260317|0.958657407",
    "0:00|8:00|8:30|9:00|12:59|1:05|23:59:59|00:00:01|24:00|999999:59:59|3:20.5|8:00-8:30|11:00 PM|8:00:00+14:00|10.11.12",
    "2026-03-17 23:00:28|2026-03-18T00:00:00-12:00|2026-03-18 08:30|0100-01-01 00:00|9998-12-31 23:59|\
     1900-01-01 08:00|1970-01-01",
    "01/02/2026 08:00|02/02/2026 09:00|13/02/2026|02/13/26|26-03-17|31/12|1/1|Dec 31 23:00|Jan 1 01:00|0000-00-00",
    "Mon|Sun|Tue 08:00|day 3|day 899999|2026-03-17|17 March 2026|31|1",
    "a|b|A|idle|Answered|abandoned|busy|yes|no|Total|a > b > c|HTHTHTHTHTHTHT|é|# x|NULL||",
    "1m 30s|PT1M|90 s|-0:01:00|3 days|0 days 00:00:01|1e3 ms|9999999999999999999 weeks",
];

fn tables() -> impl Strategy<Value = String> {
    let columns = vec((select(HEADINGS.split('|').collect::<Vec<_>>()), 0..CELLS.len()), 1..5);
    let rows = vec(vec((0..12 * CELLS.len(), any::<Index>()), 4), 0..25);
    (columns, rows, select(vec![";", ",", "\t", " "]), any::<bool>()).prop_map(|(columns, rows, between, is_headed)| {
        let cell = |(column, (stray, at)): (&(&str, usize), &(usize, Index))| {
            *at.get(&CELLS.get(*stray).unwrap_or(&CELLS[column.1]).split('|').collect::<Vec<_>>())
        };
        let heading: Vec<&str> = columns.iter().map(|column| column.0).filter(|_| is_headed).collect();
        file(
            &heading.join(between),
            rows.iter().map(|row| columns.iter().zip(row).map(cell).collect::<Vec<_>>().join(between)),
        )
    })
}

fn check(bytes: &[u8], options: &Options) -> Account {
    let (read, account) = read(bytes.into(), options, &Work::full());
    assert!(account.preview.rows.iter().all(|row| row.cells.len() == account.preview.columns.len()));
    assert!(account.choices.iter().chain(&account.question).all(|choice| choice.options.contains(&choice.taken)));
    assert!(account.sentences().iter().all(|note| note.len() < 4000 && !note.contains("{}")));
    let Ok(Data { rows, clock }) = read else { return account };
    let is_length = |time: f64| time.is_nan() || (0.0..f64::INFINITY).contains(&time);
    let times: Vec<f64> = match &rows {
        Rows::Log(log) => {
            assert!(log.iter().all(|one| is_length(one.wait) && is_length(one.service)));
            assert!(log.iter().all(|one| one.outcome == Outcome::Served || one.service.is_nan()));
            assert!(!log.windows(2).any(|pair| pair[0].arrival > pair[1].arrival));
            log.iter().map(|one| one.arrival).collect()
        }
        Rows::Durations(times) => {
            assert!(times.iter().all(|&time| is_length(time) && !time.is_nan()));
            vec![f64::NAN; times.len()]
        }
        Rows::Counts(counts) => {
            assert!(
                counts.period > 0.0 && counts.period.is_finite() && counts.rows.is_sorted_by(|a, b| a.start < b.start)
            );
            assert!(counts.rows.iter().all(
                |row| row.arrivals >= 0.0 && [row.arrivals, row.mean_service, row.staff].into_iter().all(is_length)
            ));
            counts.rows.iter().map(|row| row.start).collect()
        }
        Rows::Sequence(sequences) => {
            let steps = &sequences.steps;
            assert!(steps[0].is_first && steps.iter().all(|step| (step.state as usize) < sequences.labels.len()));
            assert!((0..sequences.labels.len()).all(|state| steps.iter().any(|step| step.state as usize == state)));
            assert!(!steps.windows(2).any(|pair| !pair[1].is_first && pair[0].time > pair[1].time));
            steps.iter().map(|step| step.time).collect()
        }
    };
    assert!(!times.is_empty() && (times.iter().all(|time| time.is_finite()) || times.iter().all(|time| time.is_nan())));
    if matches!(clock, Clock::Dated(_) | Clock::TimeOfDay) {
        assert!((0.0..DAY).contains(&times.iter().copied().fold(f64::NAN, f64::min)), "{rows:?}");
    }
    account
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_table_under_any_answers(
        text in tables(),
        roles in vec((0..4usize, select(Role::ALL.to_vec())), 0..3),
        answers in vec(any::<(Index, Index)>(), 0..3),
    ) {
        let mut options = Options::default();
        check(text.as_bytes(), &options);
        roles.into_iter().for_each(|(column, role)| options.assign(column, Some(role)));
        let mut account = check(text.as_bytes(), &options);
        for (choice, option) in answers {
            account.choices.extend(account.question);
            if account.choices.is_empty() {
                break;
            }
            let choice = choice.get(&account.choices);
            options.answer(choice.topic.clone(), option.get(&choice.options).clone());
            account = check(text.as_bytes(), &options);
        }
    }

    #[test]
    fn any_damage_to_a_table(text in tables(), changes in vec(any::<(Index, u8)>(), 1..8)) {
        let mut bytes = text.into_bytes();
        changes.into_iter().for_each(|(at, byte)| *at.get_mut(&mut bytes) = byte);
        check(&bytes, &Options::default());
    }

    #[test]
    fn any_cells(
        cells in vec("[-0-9:./,+ TZPapmhsé\u{202f}年]{1,26}|[0-9]{1,4}([-:./ T][0-9]{1,4}){1,6}", 1..6),
        heading in "arrival|service|",
    ) {
        check(file(&heading, cells).as_bytes(), &Options::default());
    }

    #[test]
    fn any_bytes(bytes in vec(any::<u8>(), 0..200)) {
        check(&bytes, &Options::default());
    }
}
