//! The columns of counts by period, and of sequences of states.

use std::collections::HashSet;

use super::super::column::{Column, Form};
use super::super::states::is_path;
use super::super::vocabulary::Moment;
use super::super::{Role, share};
use super::{Draft, moments};
use crate::input::heading::rate_unit;

pub(super) fn could_count(column: &Column) -> bool {
    column.form == Form::Numbers && !column.is_dated()
}

/// Whether it could tell when a period or a step is.
pub(super) fn could_time(column: &Column) -> bool {
    let is_named = !matches!(column.name.moment(), None | Some(Moment::Other)) || column.name.unit().is_some();
    let is_length = column.name.length().is_some() && !column.name.says_moment();
    match column.form {
        Form::Empty | Form::Words => false,
        Form::Dates | Form::Stamps => column.name.moment() != Some(Moment::Other),
        Form::Clocks => !is_length,
        Form::Numbers | Form::Measures => {
            !is_length && !column.name.is_count() && (is_named || (column.heading.is_empty() && column.is_dated()))
        }
    }
}

/// Lower is better.
pub(super) fn time_rank(column: &Column) -> (bool, bool, bool) {
    let is_day = column.has_dates_only() || (column.is_plain() && column.name.is_day());
    (is_day, column.is_plain(), column.name.moment() == Some(Moment::End))
}

fn fill_time(draft: &mut Draft) {
    let time = draft.free().filter(|found| could_time(found.1)).min_by_key(|found| time_rank(found.1));
    draft.fill(Role::Time, time.map(|found| found.0));
    moments::dates(draft);
}

pub(super) fn counts(draft: &mut Draft) {
    let is_second_best =
        |column: &Column| column.name.has("answer* handled actual* previous last angenommen* traites atendid*");
    let named = draft.free().filter(|found| could_count(found.1) && found.1.name.is_count());
    let named =
        named.min_by_key(|found| (found.1.is_serial(), is_second_best(found.1), !found.1.name.has("offered total")));
    draft.fill(Role::Count, named.map(|found| found.0));
    fill_time(draft);
    let lengths = draft.free().filter(|found| found.1.is_timely() && !found.1.name.has("total sum interval period"));
    let service =
        lengths.filter_map(|(at, column)| Some((column.name.length().filter(|it| it.0 == Role::Service)?.1, at))).min();
    draft.fill(Role::Service, service.map(|found| found.1));
    draft.fill(Role::Staff, draft.find(|column| could_count(column) && column.name.is_staff()));
    if draft.free().filter(|found| could_count(found.1)).count() > usize::from(!draft.plan.has(Role::Count)) {
        draft.fill(
            Role::Time,
            draft.find(|column| could_count(column) && column.rising() == 1.0 && column.spacing().is_some()),
        );
    }
    let unnamed = draft.find(|column| could_count(column) && !column.is_serial()).or(draft.find(could_count));
    draft.fill(Role::Count, unnamed);
    draft.plan.ends_periods = draft.of(Role::Time).is_some_and(|time| time.name.moment() == Some(Moment::End));
    draft.plan.rate_unit = draft.of(Role::Count).and_then(|count| rate_unit(count.heading));
}

pub(super) fn sequence(draft: &mut Draft) {
    if !draft.plan.has(Role::State) && fill_across(draft) {
        return;
    }
    let is_label = |column: &Column| column.form != Form::Empty && !could_time(column);
    draft.fill(Role::State, draft.find(|column| column.name.is_state() && column.name.has("to new next")));
    draft.fill(Role::State, draft.find(|column| column.name.is_state()));
    draft.fill(Role::State, draft.find(|column| column.name.is_stage() && is_label(column) && column.recurs()));
    // Of two columns of words, the state changes from row to row and the id does not.
    let changes = |column: &Column| column.texts().zip(column.texts().skip(1)).filter(|pair| pair.0 != pair.1).count();
    let labels = draft.free().filter(|found| is_label(found.1) && !found.1.name.is_id());
    let state = labels.max_by_key(|found| {
        (
            found.1.recurs(),
            found.1.form == Form::Words,
            found.1.spacing().is_none(),
            changes(found.1) >= found.1.distinct(),
            found.0,
        )
    });
    draft.fill(Role::State, state.map(|found| found.0).or(draft.find(|column| column.form != Form::Empty)));
    draft.plan.has_paths = draft.of(Role::State).is_some_and(|states| share(states.texts().map(is_path)) >= 0.5);
    if draft.plan.has_paths {
        return;
    }

    fill_time(draft);
    let is_index =
        |column: &Column| column.is_whole() && column.rising() > 0.6 && changes(column) * 2 > column.texts().count();
    let step = draft.find(|column| column.is_whole() && column.name.is_step());
    if !draft.plan.has(Role::Time) {
        draft.fill(Role::Stay, draft.find(|it| it.is_timely() && it.name.length().is_some() && it.form != Form::Empty));
        let unnamed = draft
            .find(|column| column.heading.is_empty() && column.is_plain() && (is_index(column) || !column.is_whole()));
        draft.fill(Role::Time, step.or(unnamed));
    }
    draft.plan.counts_steps = draft
        .of(Role::Time)
        .is_some_and(|time| time.is_whole() && (time.name.is_step() || time.is_serial()) && time.unit.is_none());
    let ids = draft.free().filter(|found| found.1.recurs() && (found.1.name.is_id() || found.1.name.is_step()));
    let id = ids.max_by_key(|found| (found.1.distinct() > 1, found.1.name.has("id"), std::cmp::Reverse(found.0)));
    draft.fill(Role::Id, id.map(|found| found.0));
    // Among thousands of sequences, the first rows may hold each id once.
    draft.fill(Role::Id, draft.find(|it| it.name.is_id() && it.form != Form::Empty));
    // With no heading to go by, an id keeps its rows together, or parts rows that share a time.
    let shares_times = draft.of(Role::Time).is_some_and(Column::recurs);
    let is_grouping = |it: &Column| {
        it.recurs() && it.distinct() > 1 && (changes(it) < it.distinct() || shares_times || it.heading.is_empty())
    };
    draft.fill(
        Role::Id,
        draft.find(|it| is_grouping(it) && (it.form == Form::Words || it.is_whole()) && !it.name.is_state()),
    );
}

/// Takes each row as a sequence, if its columns hold the same words.
fn fill_across(draft: &mut Draft) -> bool {
    let is_candidate = |column: &Column| {
        column.form != Form::Empty && !column.name.is_id() && !column.is_dated() && !column.is_clock()
    };
    let found: Vec<(usize, HashSet<&str>)> =
        draft.free().filter(|found| is_candidate(found.1)).map(|(at, column)| (at, column.texts().collect())).collect();
    let is_shared = |(at, words): &&(usize, HashSet<&str>)| {
        let elsewhere = |word: &&&str| found.iter().any(|other| other.0 != *at && other.1.contains(**word));
        2 * words.iter().filter(elsewhere).count() >= words.len()
    };
    let shared: Vec<usize> = found.iter().filter(is_shared).map(|found| found.0).collect();
    let are_words = shared.iter().all(|&at| draft.columns[at].form == Form::Words);
    let has_state = draft.free().filter(|found| found.1.name.is_state()).count() == 1;
    let has_time = draft.free().any(|found| found.1.is_clock() || found.1.is_dated());
    if shared.len() < if are_words { 2 } else { 4 } || has_state || has_time || 2 * shared.len() <= found.len() {
        return false;
    }
    // A first column of its own words holds the ids, unless it is a state in which all begin.
    let is_start = |at: usize| draft.columns[at].form == Form::Words && draft.columns[at].distinct() == 1;
    let first = shared[0]
        .checked_sub(1)
        .filter(|&at| is_start(at) && draft.columns[at].heading.is_empty())
        .unwrap_or(shared[0]);
    let last = if draft.columns[first].heading.is_empty() { usize::MAX } else { shared[shared.len() - 1] };
    let states: Vec<usize> = draft.free().map(|found| found.0).filter(|at| (first..=last).contains(at)).collect();
    draft.plan.uses.extend(states.into_iter().map(|at| (at, Role::State)));
    true
}
