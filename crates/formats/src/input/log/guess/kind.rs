//! Whether the rows are customers, periods or steps.

use super::super::column::{Column, Form};
use super::super::epoch::Epoch;
use super::super::states::is_path;
use super::super::vocabulary::Moment;
use super::super::{Kind, Role, outcomes};
use super::series;

/// Durations are a log until it turns out that there is nothing else.
pub(super) fn guess(columns: &[Column], said: &[(usize, Option<Role>)]) -> Kind {
    let has = |roles: &[Role]| said.iter().any(|said| said.1.is_some_and(|role| roles.contains(&role)));
    let is_wanted = |&(at, _): &(usize, &Column)| !said.contains(&(at, None));
    let columns: Vec<&Column> = columns.iter().enumerate().filter(is_wanted).map(|found| found.1).collect();
    let columns: Vec<&Column> = columns.into_iter().filter(|column| column.form != Form::Empty).collect();
    match () {
        () if has(&[Role::State]) => Kind::Sequence,
        () if has(&[Role::Count, Role::Staff]) => Kind::Counts,
        () if has(&[Role::Arrival, Role::Start, Role::End, Role::Wait, Role::Gap, Role::Outcome]) => Kind::Log,
        () if are_counts(&columns) => Kind::Counts,
        () if !has(&[Role::Service]) && are_steps(&columns) => Kind::Sequence,
        () => Kind::Log,
    }
}

fn are_counts(columns: &[&Column]) -> bool {
    let is_amount = |column: &&&Column| {
        series::could_count(column) && !(column.is_serial() && (column.entries.len() > 8 || !column.name.is_count()))
    };
    let is_named = |column: &&&Column| column.name.is_count();
    let time =
        columns.iter().filter(|column| series::could_time(column)).min_by_key(|column| series::time_rank(column));
    let Some(time) = time else {
        let is_stamps =
            |column: &Column| column.name.has("arriv* llegad*") && (column.rising() > 0.9 || column.unit.is_some());
        return columns.len() <= 2
            && columns
                .iter()
                .filter(is_amount)
                .any(|column| is_named(&column) && column.is_whole() && !is_stamps(column));
    };
    let others = || columns.iter().filter(|column| !std::ptr::eq(**column, *time));
    let has_ranges = time.stamps().any(|stamp| stamp.length.is_some());
    // A busy log in whole minutes or seconds is evenly spaced too, but has many rows at each time.
    let is_busy = |step: f64| !time.is_plain() && step <= 60.0 && time.distinct() < time.texts().count();
    let is_even = time.spacing().is_some_and(|step| !is_busy(step));
    let of_customers = others()
        .any(|column| column.is_timely() && column.name.length().is_some() && !column.name.has("avg average mean aht"));
    let has_ids = others().any(|column| column.name.is_id() && !column.name.is_count());
    let is_coarse = time.is_plain() || time.epoch != Epoch::Plain || time.given().all(|it| it % 300.0 == 0.0);
    // Counts that rise by one look like customers' numbers, but those do not come at even times and alone.
    if is_even && columns.len() == 2 && others().any(|column| series::could_count(column) && column.name.is_count()) {
        return true;
    }
    if others().filter(is_amount).any(|column| is_named(&column)) {
        return is_even
            || has_ranges
            || (is_coarse && !of_customers && !has_ids && time.name.moment() != Some(Moment::Arrival));
    }
    let is_unnamed = |column: &&&Column| column.is_whole() && !column.name.is_known() && !column.name.is_stage();
    let ends_vary =
        others().any(|it| it.name.moment() == Some(Moment::End) && it.is_timely() && it.spacing() != time.spacing());
    let is_timed = !time.is_plain() && time.spacing().is_some_and(|step| step >= 60.0) && !ends_vary;
    is_even
        && is_timed
        && !of_customers
        && !has_ids
        && others().filter(is_amount).filter(is_unnamed).count() > 0
        && columns.len() <= 4
}

fn are_steps(columns: &[&Column]) -> bool {
    let timely = || columns.iter().filter(|column| column.is_timely());
    let names = |wanted: &[Moment]| timely().any(|it| it.name.moment().is_some_and(|moment| wanted.contains(&moment)));
    let lasts = |wanted: &[Role]| timely().any(|it| it.name.length().is_some_and(|role| wanted.contains(&role.0)));
    let has_span = names(&[Moment::End]) || lasts(&[Role::Service, Role::Stay]);
    let is_queue = names(&[Moment::Start])
        || lasts(&[Role::Wait, Role::Gap])
        || timely().any(|it| it.name.length() == Some((Role::Service, 1)));
    let has_id = columns.iter().any(|column| column.name.is_id() && column.recurs() && column.distinct() > 1);
    let has_arrival = names(&[Moment::Arrival]);
    let are_outcomes = |column: &Column| outcomes::known_share(column) >= 0.8;
    if is_queue {
        return false;
    }
    if let Some(state) = columns.iter().find(|column| column.name.is_state()) {
        let is_once_each = columns.iter().any(|it| it.name.is_id() && !it.recurs() && !it.name.is_step());
        return has_id
            || !(are_outcomes(state)
                || (has_arrival && (has_span || is_once_each))
                || timely().any(|it| it.name.has("*arriv*")));
    }
    if has_span {
        return false;
    }
    let has_times = timely()
        .any(|it| it.is_clock() || (it.is_dated() && !it.has_dates_only()) || (it.is_plain() && !it.is_whole()));
    let is_stage = |it: &&&Column| it.name.is_stage() && it.recurs() && it.distinct() > 1;
    if let Some(stage) = columns.iter().find(is_stage) {
        let is_code = stage.form == Form::Numbers && stage.median() >= 100.0;
        let is_status = stage.name.has("status statut mode condition phase regime weather") && !are_outcomes(stage);
        if !is_code && (has_id || (!has_arrival && (is_status || !has_times))) {
            return true;
        }
    }
    // Words beside nothing but a count of the steps, or of the days.
    let is_index = |it: &&&Column| {
        it.name.is_id() || it.is_serial() || (it.is_whole() && it.spacing().is_some()) || it.has_dates_only()
    };
    let is_short = |it: &Column| it.entries.len() < 10 && (columns.len() > 2 || it.distinct() < it.texts().count());
    let could_be_states =
        |it: &Column| it.recurs() || (timely().next().is_none() && is_short(it)) || it.texts().any(is_path);
    let is_wordy =
        |it: &Column| it.form == Form::Words && !it.name.is_id() && !it.is_garbled() && !it.is_full_of_digits(6);
    let has_words = columns.iter().any(|it| is_wordy(it) && could_be_states(it));
    // Nobody times a service as 0, 1 or 2 and nothing else.
    if let [only] = columns
        && only.is_whole()
        && !only.name.is_known()
        && only.entries.len() >= 20
    {
        return only.given().all(|value| value.abs() <= 3.0);
    }
    let has_pairs = columns.iter().any(|it| it.form == Form::Words && it.name.has("from von"));
    (has_words || has_pairs) && !has_times && !has_arrival && timely().all(|column| is_index(&column))
}
