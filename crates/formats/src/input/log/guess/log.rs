//! The columns of a log with a row for each customer.

use super::super::column::{Column, Form};
use super::super::reading::Reading;
use super::super::vocabulary::Moment;
use super::super::{Kind, Role, Topic, outcomes, share};
use super::{Draft, moments};

const LENGTHS: [Role; 5] = [Role::Wait, Role::Service, Role::Stay, Role::Gap, Role::WrapUp];

pub(super) fn customers(draft: &mut Draft) {
    moments::fill(draft);
    lengths(draft);
    unnamed(draft);
    moments::dates(draft);
    outcome(draft);
    let ids = draft.free().filter(|found| {
        found.1.name.is_id() && found.1.form != Form::Empty && 5 * found.1.distinct() > found.1.entries.len()
    });
    let id = ids.min_by_key(|found| (found.1.recurs(), !found.1.name.has("id"), found.0)).map(|found| found.0);
    draft.fill(Role::Id, id);
}

fn could_last(column: &Column) -> bool {
    matches!(column.form, Form::Numbers | Form::Measures | Form::Clocks | Form::Empty)
}

/// The free columns that are headed as a role, the best first, with their ranks.
fn headed(draft: &Draft, role: Role) -> Vec<(u8, usize)> {
    let ranked = |(at, column): (usize, &Column)| {
        let is_flag = column.name.has("abandon* answer*") && outcomes::is_flag(column);
        column
            .name
            .length()
            .filter(|found| found.0 == role && (could_last(column) || column.is_garbled()) && !is_flag)
            .map(|found| (found.1, at))
    };
    let mut found: Vec<(u8, usize)> = draft.free().filter_map(ranked).collect();
    found.sort_unstable();
    found
}

fn lengths(draft: &mut Draft) {
    let whole = draft.of(Role::End).zip(draft.of(Role::Arrival)).map(|(end, arrival)| end.since(arrival));
    // A bare “Duration” is the whole stay if the stamps say so, or if the service has a column of its own.
    let services = headed(draft, Role::Service);
    if let Some(&(_, at)) = services.iter().find(|found| found.0 == 2) {
        let is_whole = whole.is_some_and(|stays| moments::unit_to_match(&draft.columns[at], &stays).is_some());
        let has_wait = draft.plan.has(Role::Start) || !headed(draft, Role::Wait).is_empty();
        let is_longer =
            services[0].0 < 2 && !has_wait && draft.columns[at].follows(&draft.columns[services[0].1]) >= 0.98;
        draft.fill(Role::Stay, (is_whole || is_longer).then_some(at));
    }
    for role in LENGTHS {
        let best = headed(draft, role).first().copied();
        let has_times = [Role::Start, Role::End].iter().any(|&role| draft.of(role).is_some_and(|it| !it.is_plain()));
        let is_wanted = |&(rank, _): &(u8, usize)| match role {
            // Ringing and holding are the wait only for want of anything better.
            Role::Wait => rank < 3 || !(draft.plan.has(Role::Arrival) && draft.plan.has(Role::Start)),
            Role::Gap => !draft.plan.has(Role::Arrival) && !has_times,
            // A handling time holds its wrap-up already.
            Role::WrapUp => {
                let is_whole = draft.of(Role::Service).is_some_and(|it| it.name.length() == Some((Role::Service, 0)));
                !is_whole
                    && !draft.plan.is_given(Role::Service)
                    && (draft.plan.has(Role::Service) || draft.plan.has(Role::End))
            }
            _ => true,
        };
        draft.fill(role, best.filter(is_wanted).map(|best| best.1));
    }
    let until_quitting = headed(draft, Role::Wait).into_iter().find(|found| found.0 == 5);
    draft.add(
        Role::Wait,
        until_quitting.map(|found| found.1).filter(|_| draft.plan.has(Role::Wait) && !draft.plan.is_given(Role::Wait)),
    );
}

/// Reads columns of numbers or clocks whose headings say nothing, where there is little else to go by.
fn unnamed(draft: &mut Draft) {
    let has_any = |draft: &Draft, roles: &[Role]| roles.iter().any(|&role| draft.plan.has(role));
    let is_lost = !has_any(draft, &[Role::Arrival, Role::Start, Role::End]) && !has_any(draft, &LENGTHS);
    let filled = draft.columns.iter().filter(|column| column.form != Form::Empty).count();
    // The numbers in a web server's log, among all its words, are codes and sizes.
    let is_terse = draft.columns.iter().filter(|column| column.form == Form::Words).count() < 2;
    let is_candidate = |column: &Column| {
        let is_vague = matches!(column.name.moment(), None | Some(Moment::Some)) && column.name.length().is_none();
        let is_figure = column.name.is_id() || column.is_serial() || column.is_dated() || column.name.is_day();
        let is_open = is_lost || (column.heading.is_empty() && is_terse) || column.form != Form::Numbers;
        could_last(column) && column.form != Form::Empty && is_vague && is_open && (!is_figure || filled == 1)
    };
    if is_lost {
        let plain = || draft.free().filter(|found| is_candidate(found.1));
        // Whole numbers that rise beside other rising numbers are ids.
        let first = plain().filter(|found| found.1.is_ordered()).min_by(|a, b| a.1.median().total_cmp(&b.1.median()));
        let first =
            first.map(|first| plain().find(|it| it.1.is_ordered() && first.1.follows(it.1) >= 0.9).unwrap_or(first));
        let is_later =
            |column: &Column| first.is_some_and(|first| column.follows(first.1) >= 0.9 && column.rising() > 0.5);
        let times = plain().filter(|found| first.is_some_and(|first| first.0 == found.0) || is_later(found.1));
        moments::by_order(draft, times.map(|found| found.0).collect());
    }
    if has_any(draft, &LENGTHS) || has_any(draft, &[Role::End]) {
        return;
    }
    let zeros = |at: usize| share(draft.columns[at].given().map(|value| value == 0.0));
    let found: Vec<usize> = draft
        .free()
        .filter(|it| is_candidate(it.1) && (filled == 1 || !outcomes::is_flag(it.1)))
        .map(|it| it.0)
        .collect();
    match found[..] {
        [service] => draft.add(Role::Service, Some(service)),
        [a, b] if !is_lost || draft.plan.has(Role::Arrival) => {
            let (wait, service) = if zeros(b) > zeros(a) { (b, a) } else { (a, b) };
            draft.plan.uses.extend([(wait, Role::Wait), (service, Role::Service)]);
        }
        _ => {}
    }
}

fn outcome(draft: &mut Draft) {
    if draft.plan.has(Role::Outcome) {
        return;
    }
    let known = |column: &Column| (100.0 * outcomes::known_share(column)) as u32;
    let is_worded = |column: &Column| match column.name.is_outcome() {
        true => (column.form == Form::Words || column.is_whole()) && column.distinct() <= 30,
        false => {
            column.form == Form::Words
                && known(column) >= 90
                && !outcomes::is_flag(column)
                && (2..=30).contains(&column.distinct())
        }
    };
    let worded = draft.free().filter(|found| is_worded(found.1));
    let best = worded.max_by_key(|found| {
        (known(found.1) / 20, found.1.name.has("outcome* result* disposition*"), std::cmp::Reverse(found.0))
    });
    let best = best.map(|found| (found.0, known(found.1)));
    let flags: Vec<usize> =
        draft.free().filter(|it| outcomes::is_flag(it.1) && known(it.1) > 0).map(|it| it.0).collect();
    match best {
        Some((at, known)) if known > 0 || flags.is_empty() => draft.add(Role::Outcome, Some(at)),
        _ => draft.plan.uses.extend(flags.into_iter().map(|at| (at, Role::Outcome))),
    }
}

pub(super) fn durations(draft: &mut Draft) {
    for role in LENGTHS.into_iter().cycle().skip(1).take(LENGTHS.len()) {
        draft.fill(Role::Service, headed(draft, role).first().map(|found| found.1));
    }
    let is_likely = |column: &Column| could_last(column) && column.form != Form::Empty && !column.is_dated();
    draft.fill(
        Role::Service,
        draft.find(|it| is_likely(it) && !it.is_serial() && !it.is_ordered()).or(draft.find(is_likely)),
    );
}

/// A log with nothing but service times is a sample of them.
pub(super) fn narrow_to_durations(draft: &mut Draft, reading: &mut Reading) {
    let plan = &mut draft.plan;
    let is_told = |&(at, role): &(usize, Role)| match role {
        Role::Outcome => outcomes::known_share(&draft.columns[at]) > 0.0 || plan.given.contains(&at),
        _ => ![Role::Service, Role::Stay, Role::WrapUp, Role::Id].contains(&role),
    };
    if plan.uses.iter().any(is_told) || plan.has(Role::Service) == plan.has(Role::Stay) {
        return;
    }
    if plan.has(Role::Stay) {
        reading.note(format!("{} may include waiting, but is taken as the service time.", plan.title(Role::Stay)));
    }
    plan.kind = Kind::Durations;
    plan.uses.retain(|used| ![Role::Id, Role::Outcome].contains(&used.1));
    plan.uses.iter_mut().filter(|used| used.1 == Role::Stay).for_each(|used| used.1 = Role::Service);
    for choice in reading.account.choices.iter_mut().filter(|choice| choice.topic == Topic::Kind) {
        choice.taken = Kind::Durations.caption().into();
    }
}
