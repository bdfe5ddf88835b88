use std::sync::Arc;

use formats::input::log::{Options, read};
use numerics::work::Work;
use solvers::log::{Choices, Pattern, Settings, fit, replay, served};

use super::*;
use crate::task::Task;
use crate::testing::assert_drawn;

/// A file, taken through the same steps as on the page.
fn check(text: &str, choices: &Choices) -> Check {
    let (work, settings) = (Work::full(), Settings::default());
    let (data, account) = read(text.into(), &Options::default(), &work);
    assert_eq!((account.question, account.left_out), (None, Vec::new()));
    let data = data.unwrap();
    let (fit, served) = (fit(&data, &settings, &work).unwrap(), served(&data, &settings));
    let is_complete = fit.arrivals.is_some() && (fit.service.is_some() || choices.mean_service.is_some());
    let queue = fit.queue(choices).filter(|_| is_complete);
    let servers = queue.as_ref().and_then(|queue| queue.servers).unwrap_or(1);
    let times = fit.waits.as_ref().map(|waits| waits.times.clone()).unwrap_or_default();
    Check {
        servers,
        is_complete,
        queue: queue.map(|queue| PredictQueue { queue, times }.run(&work, &drop).unwrap().into()),
        day: fit.day(choices).filter(|_| is_complete).map(|day| PredictDay(day).run(&work, &drop).unwrap().into()),
        replay: (!served.is_empty()).then(|| replay(&served, servers, &fit, &work).unwrap().into()),
        fit: Arc::new(fit),
    }
}

fn example(example: Example, servers: Option<usize>) -> Check {
    check(&example.csv(&Work::full()).unwrap(), &Choices { servers, ..Choices::default() })
}

/// Returns the plots.
#[track_caller]
fn assert_shown(check: &Check) -> Vec<Plot> {
    let plots = Plot::supported(&check.fit, check.is_complete);
    for &plot in &plots {
        let chart = plot.of_check(check).or_else(|| plot.of_fit(&check.fit, None, false)).unwrap();
        assert_drawn(&chart, plot.about().1);
    }
    let tiles = findings(&check.fit);
    assert!(tiles.iter().all(|tile| tile.value.is_finite()));
    let texts = [check.sentence(), check.grounds().concat(), check.table().unwrap_or_default().csv()];
    let texts: String = texts.into_iter().chain(tiles.into_iter().map(|tile| tile.suffix)).collect();
    assert!(!texts.contains("NaN"), "{texts}");
    plots
}

#[test]
fn the_help_desk_fits_and_a_further_server_shortens_its_waits() {
    let desk = example(Example::HelpDesk, None);
    assert!(desk.sentence().starts_with("A steady queue with 3 servers fits this log well"), "{}", desk.sentence());
    assert!(!desk.suits_day() && !assert_shown(&desk).contains(&Plot::Patience));
    let recorded = desk.recorded().unwrap().1.value;
    assert!((desk.replay.unwrap().mean_wait / recorded - 1.0).abs() < 0.02);

    let more = example(Example::HelpDesk, Some(4));
    assert!(more.sentence().starts_with("With 4 servers, the same customers would have waited"));
    assert!(more.replay.unwrap().mean_wait < recorded / 3.0);
}

#[test]
fn an_overload_is_named_and_the_replay_still_answers() {
    let desk = example(Example::HelpDesk, Some(1));
    assert!(desk.sentence().ends_with("a steady queue is overloaded."), "{}", desk.sentence());
    assert!(desk.tail_chart().note.contains("overloaded"));
    assert_shown(&desk);
}

#[test]
fn the_call_centre_needs_a_day_and_its_replay_stands_beside_those_served() {
    let centre = example(Example::CallCentre, None);
    assert!(
        centre.sentence().ends_with("The likely reason is a rush hour. Open it as a day."),
        "{}",
        centre.sentence()
    );
    assert!(centre.suits_day() && assert_shown(&centre).contains(&Plot::Patience));
    let recorded = centre.recorded().unwrap().1.value;
    assert!((centre.day.as_ref().unwrap().totals.mean_wait / recorded - 1.0).abs() < 0.25);
    let names: Vec<String> = centre.table().unwrap().rows.iter().map(|row| row[0].text()).collect();
    assert!(
        names[2].ends_with("the log’s staff") && names[3] == "Those served" && names[4].starts_with("Those served, ")
    );
}

#[test]
fn another_staff_for_the_call_centre_is_judged_by_the_day() {
    let sentence = example(Example::CallCentre, Some(10)).sentence();
    assert!(sentence.starts_with("With 10 servers, a day like the log’s gives a mean wait of about"), "{sentence}");
    assert!(sentence.contains("give up. The log has 29 s and 9.8%"), "{sentence}");
}

#[test]
fn web_requests_are_bursty() {
    let web = example(Example::WebRequests, None);
    assert_eq!(web.fit.arrivals.as_ref().unwrap().poisson.pattern, Pattern::Bursty);
    assert!(web.sentence().contains("reason is bursts") && !web.suits_day(), "{}", web.sentence());
    assert_shown(&web);
}

#[test]
fn a_scrapped_machine_is_pointed_out() {
    let machines = example(Example::Machines, None);
    assert!(machines.sentence().contains("“Scrapped” is never left"), "{}", machines.sentence());
    assert_eq!(assert_shown(&machines), [Plot::Moves, Plot::States]);
    let table = moves_table(&machines.fit, machines.fit.chain.as_ref().unwrap(), true, false);
    assert_eq!((table.rows.len(), table.headings[2].as_str()), (6, "Rate (/h)"));
}

#[test]
fn a_table_of_many_moves_is_bounded_and_its_file_is_whole() {
    let steps: String = (0..2000).map(|step| format!("=s{}\n", step * step % 997)).collect();
    let many = check(&format!("state\n{steps}"), &Choices::default());
    let (chain, rows) = (many.fit.chain.as_ref().unwrap(), |table: crate::Table| table.rows.len());
    assert_eq!(rows(moves_table(&many.fit, chain, false, false)), 300);
    assert_eq!(rows(moves_table(&many.fit, chain, false, true)), chain.moves.len());
    assert!(moves_table(&many.fit, chain, false, true).csv().contains("\"'=s0\",\"'=s1\""));
    assert_eq!(Plot::Moves.of_fit(&many.fit, None, false).unwrap().heat.unwrap().xs.len(), 40);
}

#[test]
fn bare_arrivals_show_no_waits_until_a_service_time_is_given() {
    let text = Example::HelpDesk.csv(&Work::full()).unwrap();
    let stamps: String = text.lines().map(|line| line.split(',').collect::<Vec<_>>()[1..3].join(",") + "\n").collect();
    let bare = check(&stamps, &Choices::default());
    assert_eq!(assert_shown(&bare), [Plot::Arrivals, Plot::Gaps]);
    assert!(bare.table().is_none() && missing_columns(&bare.fit).unwrap().contains("start and end"));

    let given = check(&stamps, &Choices { mean_service: Some(240.0), ..Choices::default() });
    assert_eq!(assert_shown(&given)[..2], [Plot::Waits, Plot::WaitsByPeriod]);
    assert_eq!(
        [given.tail_chart().basis(), example(Example::HelpDesk, None).tail_chart().basis()],
        ["exact", "recorded"]
    );
}

#[test]
fn the_least_of_each_kind_is_shown_without_fault() {
    let files = [
        "service\n3\n5\n4\n",
        "service (s)\n7\n7\n7\n",
        "arrival,start,end\n0,0,1\n2,2,3\n",
        "arrival,start,end\n09:00,09:00,09:10\n09:05,,09:07\n09:06,09:10,09:12\n",
        "time,calls\n09:00,4\n09:30,0\n10:00,9\n",
        "time,calls,AHT (s),agents\n09:00,40,200,6\n09:30,70,210,9\n",
        "state\nup\ndown\n",
    ];
    for text in files {
        assert_shown(&check(text, &Choices::default()));
    }
}
