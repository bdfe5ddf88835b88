use models::log::{Counts, Sequences};

use super::*;

/// Three days of half hours from 8:00 to 17:00.
fn periods() -> Vec<(i64, i64)> {
    (0..54).map(|at| (at / 18 * 86_400 + 8 * 3600 + at % 18 * 1800, 5 + at * 37 % 80)).collect()
}

#[track_caller]
fn counts(text: &str) -> Counts {
    let Rows::Counts(counts) = data(text).rows else { panic!("{text:.300}") };
    counts
}

fn pairs(counts: &Counts) -> Vec<(i64, i64)> {
    counts.rows.iter().map(|row| (row.start as i64, row.arrivals as i64)).collect()
}

#[test]
fn counts_that_rise_by_one_are_still_counts() {
    let text = file("hour,calls", (8..20).map(|hour| format!("{hour}:00,{}", 20 + hour)));
    assert_eq!(pairs(&counts(&text))[1], (9 * 3600, 29));
}

#[test]
fn counts_in_any_layout_give_the_same_periods() {
    let by_row = |heading: &str, write: &dyn Fn(i64, i64) -> String| {
        file(heading, periods().into_iter().map(|(time, count)| write(time, count)))
    };
    let all = periods();
    let texts = [
        file("time;count", shuffled(&all).into_iter().map(|(time, count)| format!("{};{count}", iso(time)))),
        by_row("Uhrzeit;Besucher", &|time, count| format!("{};{count}", spell("%H:%M", time))),
        by_row("", &|time, count| format!("{};{count}", spell("%I:%M %p", time))),
        by_row("date;time;calls", &|time, count| format!("{};{count}", spell("%Y%m%d;%H%M", time))),
        by_row("Date;Interval;Answered calls;Calls offered", &|time, count| {
            format!("{}{};1;{count}", spell("%m/%d/%Y;%H:%M-", time), spell("%H:%M", time + 1740))
        }),
        by_row("Interval end;Calls per hour", &|time, count| format!("{};{}", iso(time + 1800), 2 * count)),
        by_row("time;queue;offered", &|time, count| format!("{0};A;2\n{0};B;{1}", iso(time), count - 2)),
        file(
            "Time;Tue;Wed;Thu",
            (0..18).map(|at| format!("{};{};{};{}", clock(all[at].0), all[at].1, all[at + 18].1, all[at + 36].1)),
        ),
    ];
    for text in texts {
        assert_eq!((counts(&text).period, pairs(&counts(&text))), (1800.0, periods()), "{text:.200}");
    }
}

#[test]
fn counts_carry_handling_times_and_staff_for_any_number_of_rows() {
    let rows = (0..3000).map(|at| format!("{};{};3:20;7", iso(900 * at), at % 9)).chain(["Total;12000;3:20;".into()]);
    let got = counts(&file("Interval;Calls;AHT;Agents", rows));
    assert!(got.rows.len() == 3000 && got.rows.iter().all(|row| (row.mean_service, row.staff) == (200.0, 7.0)));
}

#[test]
fn a_short_stretch_with_no_row_may_have_had_no_arrivals() {
    let text = "time,count\n08:00,2\n08:15,1\n08:45,3\n09:00,1\n09:15,4\n15:00,2";
    assert_eq!(
        counts(text).rows.iter().map(|row| row.arrivals).collect::<Vec<_>>(),
        [2.0, 1.0, 0.0, 3.0, 1.0, 4.0, 2.0]
    );
    let Rows::Counts(closed) = read_with(text, &answered(Topic::Gaps, "closed")).0.unwrap().rows else { panic!() };
    assert_eq!(closed.rows.len(), 6);
}

/// Three machines, each with its 30 states.
fn machines() -> Vec<(usize, i64, &'static str)> {
    let draws = random(90, 1, 1.0, 3);
    (0..90).map(|at| (at / 30, at as i64 % 30, ["idle", "busy", "down"][(3.0 * draws[(at, 0)]) as usize])).collect()
}

#[track_caller]
fn sequences(text: &str) -> Sequences {
    let Rows::Sequence(sequences) = data(text).rows else { panic!("{text:.300}") };
    sequences
}

/// Each sequence in words, in alphabetical order.
fn spelt(text: &str) -> Vec<String> {
    let Sequences { labels, steps } = sequences(text);
    let words = |steps: &[models::log::Step]| {
        steps.iter().map(|step| labels[step.state as usize].as_str()).collect::<Vec<_>>().join(" ")
    };
    let mut all: Vec<String> = steps.chunk_by(|_, next| !next.is_first).map(words).collect();
    all.sort();
    all
}

#[test]
fn sequences_in_any_layout_give_the_same_steps() {
    let all = machines();
    let rows = |write: &dyn Fn(usize, i64, &str) -> String| {
        all.iter().map(|&(id, step, state)| write(id, step, state)).collect::<Vec<_>>()
    };
    let lines = |between: &str| {
        all.chunks(30).map(|one| one.iter().map(|it| it.2).collect::<Vec<_>>().join(between)).collect::<Vec<_>>()
    };
    let plain = rows(&|id, step, state| format!("m{id},{step},{state}"));
    let interleaved = (0..90).map(|at| format!("m{},{}", at % 3, all[at % 3 * 30 + at / 3].2));
    let texts = [
        file("machine,day,state", plain.clone()),
        file("id,step,state", shuffled(&plain)),
        file("", plain),
        file("Maschine,Zustand", interleaved),
        file("step,state", rows(&|_, step, state| format!("{step},{state}"))),
        file(
            "timestamp,device,status",
            shuffled(&rows(&|id, step, state| format!("{},d{id},{state}", iso(step * step)))),
        ),
        file("", lines(",")),
        file("user,path", lines(" > ").iter().enumerate().map(|(id, path)| format!("{id},{path}"))),
    ];
    let mut want = lines(" ");
    want.sort();
    for text in texts {
        assert_eq!(spelt(&text), want, "{text:.200}");
    }
}

#[test]
fn labels_come_in_order_of_first_appearance() {
    assert_eq!(sequences("id,time,state\n1,5,b\n2,0,c\n1,1,a\n2,3,b").labels, ["b", "c", "a"]);
    assert_eq!(sequences("state\n2\n0\n2.0\n1").labels, ["2", "0", "1"]);
    assert_eq!(spelt("weather\nsun\nsun\nrain\nsun"), ["sun sun rain sun"]);
    assert_eq!(spelt("sun\nsun\nrain\nsun"), ["sun sun rain sun"]);
    let text = "state\nIdle\nAa\nidle\naa\nID LE";
    assert_eq!(sequences(text).labels, ["Idle", "Aa", "aa"]);
    assert_noted(&read_text(text).1, "taken as one state");
    assert!(refused(&file("state", (0..2001).map(|at| format!("s{at}")))).contains("2,000 states"));
}

#[test]
fn no_move_is_counted_across_a_row_that_was_left_out() {
    assert_eq!(spelt("time,state\n1,a\n2,b\n3,\n4,c\n5,d\n?!,e\n7,f"), ["a b", "c d", "f"]);
}

#[test]
fn times_come_from_stamps_or_from_stays_but_not_from_steps() {
    let times = |text: &str| sequences(text).steps.iter().map(|step| step.time).collect::<Vec<_>>();
    assert_eq!(times("time,state\n23:59:00,up\n23:59:30,down\n00:01:00,up"), [86_340.0, 86_370.0, 86_460.0]);
    assert_eq!(times("state,duration_min\nup,5\ndown,1\nup,9"), [0.0, 300.0, 360.0]);
    assert_eq!(times("day,state\nSat,up\nSun,down\nMon,up\nTue,up"), [0.0, DAY, 2.0 * DAY, 3.0 * DAY]);
    assert!(times("step,state\n1,up\n2,down\n3,up").iter().all(|time| time.is_nan()));
}

#[test]
fn an_id_may_first_come_again_after_the_rows_that_are_sampled() {
    let rows = |ids: usize| (0..3000).map(move |at| format!("{},{}", at % ids, ["new", "old", "new"][at % 7 % 3]));
    assert_eq!([1500, 3000].map(|ids| spelt(&file("id,state", rows(ids))).len()), [1500, 1]);
}

#[test]
fn a_few_rising_counts_are_still_counts() {
    for text in ["time,count\n08:00,10\n08:30,11\n09:00,12", "hour,arrivals\n8,10\n9,20\n10,35"] {
        assert_eq!(pairs(&counts(text))[0], (28_800, 10));
    }
}
