use models::unit::Unit;

use super::*;

fn hms(length: i64) -> String {
    format!("{}:{:02}:{:02}", length / 3600, length / 60 % 60, length % 60)
}

/// A file whose first column is the arrival, and whose others are written from the wait and the service.
fn with(heading: &str, rest: impl Fn(i64, Option<i64>) -> String) -> String {
    file(heading, night().iter().map(|visit| format!("{};{}", iso(visit.arrival), rest(visit.wait, visit.service))))
}

fn or_blank(service: Option<i64>, write: impl Fn(i64) -> String) -> String {
    service.map(write).unwrap_or_default()
}

#[test]
fn headings_are_known_in_four_languages_or_not_needed() {
    let headings = "Nr;Ankunftszeit;Bedienbeginn;Ende|N°;Heure d'arrivée;Début;Départ|\
                    Id;Llegada;Inicio de atención;Salida|\
                    Patient;Check-in;Seen;Check-out|ticket;created_at;first_response_at;resolved_at|\
                    ID;ARRIVALTIME;STARTTIME;ENDTIME|Call;Call start;Answered at;Call end|k;a;b;c||\
                    Clinic report\nFrom:;2026-03-17\n\nid;arrival;start;end|;Times;;\nid;arrival;start;end";
    for heading in headings.split('|') {
        for write in [iso, clock, |time: i64| time.to_string()] {
            assert_gives(&file(heading, stamps(&night(), write)), &night());
        }
    }
    let reversed = |row: &String| row.rsplit(';').collect::<Vec<_>>().join(";");
    assert_gives(&file("z;y;x;w", stamps(&night(), iso).iter().map(reversed)), &night());
}

#[test]
fn any_sufficient_columns_give_the_same_log() {
    let minutes = |length: i64| (length as f64 / 60.0).to_string().replace('.', ",");
    let told = |service: Option<i64>, words: [&'static str; 2]| words[usize::from(service.is_none())];
    let texts = [
        with("Call start;Queue time;Talk time;Outcome", |wait, it| {
            format!("{};{};{}", hms(wait), hms(it.unwrap_or(0)), told(it, ["Answered", "Abandoned"]))
        }),
        with("Start time;Wait;Talk", |wait, it| {
            [wait, it.unwrap_or(0)].map(|it| format!("{}:{:02}", it / 60, it % 60)).join(";")
        }),
        with("timestamp;wait_s;service_s;abandoned", |wait, it| {
            format!("{wait};{};{}", it.unwrap_or(0), told(it, ["0", "1"]))
        }),
        with("Time;Time to answer;Duration;Answered", |wait, it| {
            format!("{wait};{};{}", or_blank(it, |it| it.to_string()), told(it, ["yes", "no"]))
        }),
        with("Eingang;Wartezeit;Gesprächsdauer;Ergebnis", |wait, it| {
            format!("{wait} s;{};{}", or_blank(it, |it| format!("PT{it}S")), told(it, ["angenommen", "aufgelegt"]))
        }),
        with("arrival;wait (min);service (min)", |wait, it| format!("{};{}", minutes(wait), or_blank(it, minutes))),
        with("arrival;wait;service\n;s;min", |wait, it| format!("{wait};{}", or_blank(it, minutes))),
        with("arrival;wait;service", |wait, it| {
            [wait, it.unwrap_or(0)].map(|it| format!("{:.9}", it as f64 / DAY)).join(";")
        }),
        with("ts;queue_ms;latency_ms;status", |wait, it| {
            format!("{wait}000;{}000;{}", wait + it.unwrap_or(0), told(it, ["200", "499"]))
        }),
        with("", |wait, it| format!("{};{}", hms(wait), or_blank(it, hms))),
        file(
            "Call start;Call end;Talk time",
            night().iter().map(|it| format!("{};{};{}", iso(it.arrival), iso(it.end()), hms(it.service.unwrap_or(0)))),
        ),
        file(
            "Answered at;Wait (sec);Ended at",
            night().iter().map(|it| {
                format!("{};{};{}", or_blank(it.service, |_| iso(it.arrival + it.wait)), it.wait, iso(it.end()))
            }),
        ),
        file("id;arrival;start;end;abandon_time", stamps(&night(), iso).iter().map(|row| row.replace(";;", ";;;"))),
    ];
    for text in texts {
        assert_gives(&text, &night());
    }
}

#[test]
fn gaps_add_up_to_arrivals() {
    let got = customers(data("Customer,Interarrival time,Service time\n1,-,4\n2,8,1\n3,6,4\n4,1,3"));
    assert_eq!(
        got.iter().map(|one| (one.arrival, one.service)).collect::<Vec<_>>(),
        [(0.0, 4.0), (8.0, 1.0), (14.0, 4.0), (15.0, 3.0)]
    );
}

#[test]
fn without_a_start_the_stay_is_service_and_no_wait_is_made_up() {
    for (heading, more) in
        [("Arrival;Departure;Stay (min)", 1), ("Arrival;Departure;Duration (min)", 0), ("start;end;x", 0)]
    {
        let rows =
            (0..20).map(|at| format!("{};{};{}", iso(600 * at), iso(600 * at + 60 * (5 + at % 7)), 5 + at % 7 + more));
        let (read, account) = read_text(&file(heading, rows));
        let got = customers(read.unwrap());
        assert!(
            got[1].service == 360.0 && got.iter().all(|one| one.wait.is_nan() && one.outcome == Outcome::Served),
            "{heading}"
        );
        assert_noted(&account, "Waits are not known");
        assert_eq!(account.notes.iter().any(|note| note.contains("The stamps are used")), more == 1);
    }
}

#[test]
fn wrap_up_is_added_to_talk_but_not_to_handling() {
    let service = |heading: &str| {
        customers(data(&format!("arrival,{heading},Wrap time\n08:00:00,0:02:00,0:00:30\n08:01:10,0:01:00,0:00:05")))[0]
            .service
    };
    assert_eq!([service("Talk time"), service("Handle time")], [150.0, 120.0]);
}

#[test]
fn outcomes_are_read_or_reported() {
    let words = ["AGENT", "LWBS", "Left without being seen", "NO ANSWER", "busy", "Voicemail"];
    let text = file(
        "arrival_s,wait_s,service_s,result",
        words.iter().zip(1..).map(|(word, at)| format!("{at},5,{},{word}", if at == 1 { "9" } else { "" })),
    );
    let (read, account) = read_text(&text);
    let outcomes: Vec<Outcome> = customers(read.unwrap()).iter().map(|one| one.outcome).collect();
    use Outcome::*;
    assert_eq!(outcomes, [Served, GaveUp, GaveUp, GaveUp, TurnedAway, GaveUp]);
    assert_noted(&account, "Not known as an outcome: “Voicemail”");
    let (read, account) = read_with(&text, &answered(Topic::Outcome("Voicemail".into()), "leave the row out"));
    assert_eq!((customers(read.unwrap()).len(), &account.left_out[0].lines[..]), (5, &[7][..]));
}

#[test]
fn a_bare_column_is_arrivals_or_durations() {
    let kind = |text: &str| read_text(text).1.kind.unwrap();
    assert!(
        ["3\n9\n10\n24\n31", "arrival\n9\n3\n10", "08:00\n08:03\n08:04", "timestamp\n9\n3\n10"]
            .iter()
            .all(|text| kind(text) == Kind::Log)
    );
    assert!(
        ["3\n9\n1\n24\n7", "service\n3\n9\n10\n24", "3:20\n0:45\n2:10\n0:30", "latency_ms\n3\n9\n2"]
            .iter()
            .all(|text| kind(text) == Kind::Durations)
    );
    let forced = read_with("3\n9\n10\n24\n31", &answered(Topic::Kind, Kind::Durations.caption()));
    assert_eq!(forced.0.unwrap().rows, Rows::Durations(vec![3.0, 9.0, 10.0, 24.0, 31.0]));
}

#[test]
fn a_headings_unit_beats_the_callers_and_a_persons_beats_both_guesses() {
    let first = |text: &str, options: &Options| match read_with(text, options) {
        (Ok(Data { rows: Rows::Durations(times), clock }), account) => (times[0], clock, account.suggested_unit),
        other => panic!("{other:?}"),
    };
    let minutes = Options { unit: Some(Unit::Minute), ..Options::default() };
    assert_eq!(first("service\n3\n2", &Options::default()), (3.0, Clock::Unitless, None));
    assert_eq!(first("service\n3\n2", &minutes), (180.0, Clock::Elapsed, Some(Unit::Minute)));
    assert_eq!(first("service\n3\n2", &answered(Topic::Unit, "hours")).0, 10_800.0);
    assert_eq!(first("service_s\n3\n2", &minutes).0, 3.0);
    assert_noted(&read_with("service_s\n3\n2", &minutes).1, "their heading names");
    assert_eq!(
        [&Options::default(), &answered(Topic::Colon, "h:mm")].map(|it| first("service\n3:20\n1:05", it).0),
        [200.0, 12_000.0]
    );
}

#[test]
fn a_caller_or_a_person_may_say_which_column_is_which() {
    let text = "a,b,c\n1,5,9\n2,9,11\n4,11,17";
    let mut options = Options::default();
    [("arrival", "a"), ("wait", "B"), ("service", "c")]
        .iter()
        .for_each(|(role, heading)| options.name_column(role, heading).unwrap());
    let second = |options: &Options| customers(read_with(text, options).0.unwrap())[1];
    assert_eq!((second(&options).wait, second(&options).service), (9.0, 11.0));
    options.assign(1, Some(Role::Start));
    options.assign(2, None);
    assert!(second(&options).wait == 7.0 && second(&options).service.is_nan());

    assert!(options.name_column("begin", "a").unwrap_err().message().contains("arrival, start"));
    options.name_column("end", "d").unwrap();
    let error = read_with(text, &options).0.unwrap_err();
    assert!(error.field() == "columns" && error.message().contains("“a”, “b” and “c”"));
}

#[test]
fn the_preview_shows_how_cells_were_understood() {
    let preview = read_text(
        "Calls\nwhen,talk,status,agent\n03/17/2026 11:00 PM,1:09,Answered,Ann\n03/17/2026 11:01 PM,?!,Answered,Bo",
    )
    .1
    .preview;
    let roles: Vec<Option<Role>> = preview.columns.iter().map(|column| column.role).collect();
    assert_eq!(roles, [Some(Role::Arrival), Some(Role::Service), Some(Role::Outcome), None]);
    let understood: Vec<Option<&str>> = preview.rows[0].cells.iter().map(|cell| cell.understood.as_deref()).collect();
    assert_eq!(
        (preview.rows[0].line, understood),
        (3, vec![Some("17 Mar 2026 23:00:00"), Some("1 min 9 s"), Some("served"), None])
    );
    assert_eq!(preview.rows[1].left_out.as_deref(), Some("the service time could not be read"));
}

#[test]
fn a_single_line_of_values_is_a_column() {
    assert_eq!(data("3, 5, 2, 8, 1.5").rows, Rows::Durations(vec![3.0, 5.0, 2.0, 8.0, 1.5]));
}

#[test]
fn a_web_servers_codes_and_sizes_are_not_durations() {
    let line = |at: i64| {
        format!("192.0.2.{at} - - {} \"GET /{at}\" 200 {}", spell("[%d/%b/%Y:%H:%M:%S +0000]", at * at), at * 37 % 11)
    };
    assert!(customers(data(&file("", (1..9).map(line)))).iter().all(|one| one.wait.is_nan() && one.service.is_nan()));
}
