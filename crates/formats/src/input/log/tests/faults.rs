use super::*;

#[test]
fn rows_that_cannot_be_used_are_counted_with_their_lines() {
    let mut rows = stamps(&night(), iso);
    let bad = [
        "900;oops;;2026-03-17 23:10:00",
        "901;2062-03-17 23:10:00;;2062-03-17 23:11:00",
        "902;2026-03-17 23:10:00;2026-03-17 23:12:00;2026-03-17 23:11:00",
        "903;2026-03-17 23:10:00;2026-03-17 23:09:00;2026-03-17 23:11:00",
        "904;;2026-03-17 23:09:00;2026-03-17 23:11:00",
        "Page 1 of 2",
        STAMPS,
        "Total;200;;",
    ];
    rows.splice(20..20, bad.map(String::from));
    let text = file(STAMPS, rows);
    assert_gives(&text, &night());
    let account = read_text(&text).1;
    let mut left_out: Vec<(usize, &str)> =
        account.left_out.iter().map(|it| (it.lines[0], it.reason.as_str())).collect();
    left_out.sort_unstable();
    let reasons = [
        "could not be read",
        "far from",
        "end is before",
        "before the arrival",
        "missing",
        "remarks",
        "headings",
        "totals",
    ];
    assert_eq!((left_out.len(), account.used), (reasons.len(), 200));
    assert!(
        left_out.iter().zip(22..).zip(reasons).all(|((got, line), words)| got.0 == line && got.1.contains(words)),
        "{left_out:?}"
    );
}

#[test]
fn a_first_row_that_cannot_be_read_is_not_the_heading() {
    let (read, account) = read_text("service_min\n#DIV/0!\n3\n-2\n4\n1\n2\n6\nMean\n16");
    assert_eq!(read.unwrap().rows, Rows::Durations(vec![180.0, 240.0, 60.0, 120.0, 360.0]));
    assert_eq!(account.left_out.iter().map(|it| it.count).sum::<usize>(), 4);
}

#[test]
fn doubtful_rows_are_kept_and_pointed_out() {
    let mut rows = stamps(&night(), iso);
    rows.extend([
        rows[0].clone(),
        format!("900;{};;", iso(95_000)),
        format!("901;{0};{0};{1}", iso(95_000), iso(400_000)),
    ]);
    let (read, account) = read_text(&file(STAMPS, rows));
    assert_eq!(customers(read.unwrap())[201].outcome, Outcome::Unknown);
    for words in ["earlier one (line 202)", "no service time (line 203)", "longer than the others (line 204)"] {
        assert_noted(&account, words);
    }
}

#[test]
fn a_file_whose_rows_mostly_fail_is_refused_with_the_cause() {
    let served: Vec<Visit> = night().into_iter().filter(|visit| visit.service.is_some()).collect();
    let refusals = [
        (file("id;arrival;end;start", stamps(&served, iso)), "the end is before the start"),
        (file(STAMPS, stamps(&served, |time| spell("%Y~%d~%H~%M", time))), "could not be read (“2026~17~23~0"),
        (file(STAMPS, stamps(&served, |time| spell("%M:%S.0", time))), "only minutes and seconds"),
        ("arrival,service\n1,2,5\n4,1,5\n9,3,25".into(), "more cells than columns"),
        (STAMPS.into(), "no rows"),
        ("name,town\nAnn,Bern\nBo,Graz".into(), "“Column 1” and “Column 2”"),
    ];
    for (text, words) in refusals {
        assert!(refused(&text).contains(words), "{}", refused(&text));
    }
}

#[test]
fn work_is_charged_by_the_row() {
    let spent = |count: usize| {
        let work = Work::full();
        read(file(STAMPS, stamps(&simulate(0, count, 40.0), clock)).into(), &Options::default(), &work).0.unwrap();
        work.spent()
    };
    let (few, more, most) = (spent(2000), spent(4000), spent(8000));
    assert!(((most - more) / (more - few) - 2.0).abs() < 0.3);
    let text = file(STAMPS, stamps(&simulate(0, 4000, 40.0), clock));
    assert!(read(text.into(), &Options::default(), &Work::limited(few)).0.unwrap_err().is_over_budget());
}
