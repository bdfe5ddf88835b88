//! Which columns hold the arrival, the start and the end, and which their dates.

use models::log::{DAY, HOUR};

use super::super::column::{Column, Form};
use super::super::vocabulary::Moment;
use super::super::{Role, median, quantile, share};
use super::Draft;

const IN_ORDER: [Role; 3] = [Role::Arrival, Role::Start, Role::End];

/// Whether a column holds moments, and not durations or other figures.
fn holds_moments(column: &Column, draft: &Draft) -> bool {
    let name = &column.name;
    let moment = name.moment();
    let is_flag =
        column.is_whole() && column.given().all(|value| value == 0.0 || value == 1.0) && column.entries.len() > 2;
    if column.is_garbled() {
        return name.length().is_none() || name.says_moment();
    }
    if !column.is_timely() || moment == Some(Moment::Other) || is_flag || name.is_id() && moment.is_none() {
        return false;
    }
    if column.is_dated() {
        // Telephone numbers look like Unix times too.
        let is_likely = column.heading.is_empty()
            || column.is_ordered()
            || draft.columns.iter().filter(|it| it.is_dated()).count() > 1;
        return column.form != Form::Numbers || moment.is_some() || (!name.is_known() && is_likely);
    }
    let after_arrival = || {
        let is_arrival = |other: &&Column| matches!(other.name.moment(), Some(Moment::Arrival | Moment::Begin));
        let arrival = draft.of(Role::Arrival).or(draft.columns.iter().find(is_arrival));
        let arrival = arrival.or(draft.columns.iter().find(|it| it.form == Form::Clocks && it.is_ordered()));
        arrival.filter(|other| !std::ptr::eq(*other, column) && other.is_timely()).map(|other| {
            let is_nearer = || quantile(column.since(other), 0.9) < quantile(column.given(), 0.9);
            column.is_plain() == other.is_plain() && column.follows(other) >= 0.9 && (column.is_plain() || is_nearer())
        })
    };
    let looks_so = || {
        let is_daytime = column.form == Form::Clocks && column.median() >= 5.0 * HOUR && column.median() < DAY;
        after_arrival().unwrap_or(column.is_ordered() || is_daytime)
    };
    match (moment, name.length()) {
        _ if column.form == Form::Empty => {
            moment.is_some_and(|it| it != Moment::Some) && (name.length().is_none() || name.says_moment())
        }
        _ if name.says_moment() => true,
        _ if name.says_length() => false,
        (None, Some(_)) => false,
        (Some(Moment::Some), None) if name.has("*stamp* ts clock epoch unix* at") => true,
        (Some(Moment::Some), _) if column.is_plain() => column.is_ordered() && !column.is_serial() && !name.is_day(),
        (Some(Moment::Some), Some(_)) => looks_so() && name.has("queue*"),
        (Some(Moment::Some), None) => looks_so() || column.median() >= HOUR,
        (Some(Moment::Start | Moment::Quit), Some(_)) if column.is_plain() => {
            after_arrival() == Some(true) && column.is_ordered() && column.given().count() >= 10
        }
        (Some(Moment::Start | Moment::Quit), Some(_)) => looks_so(),
        (Some(_), _) => true,
        (None, None) => column.form == Form::Clocks && looks_so(),
    }
}

pub(super) fn fill(draft: &mut Draft) {
    let mut found: Vec<usize> =
        draft.free().filter(|found| holds_moments(found.1, draft)).map(|found| found.0).collect();
    let columns = draft.columns;
    // Dates alone serve the clock times beside them, and plain numbers yield to real times.
    if found.iter().any(|&at| !columns[at].has_dates_only() && columns[at].form != Form::Empty)
        || IN_ORDER.iter().any(|&it| draft.plan.has(it))
    {
        let has_clock =
            found.iter().chain(draft.plan.uses.iter().map(|used| &used.0)).any(|&at| !columns[at].is_dated());
        found.retain(|&at| {
            !columns[at].has_dates_only() || (!has_clock && columns[at].name.moment() == Some(Moment::End))
        });
    }
    if draft.free().any(|it| it.1.is_timely() && it.1.name.length().is_some()) {
        found.retain(|&at| {
            !(columns[at].has_dates_only() && columns[at].recurs() && columns[at].name.moment() == Some(Moment::Some))
        });
    }
    if found.iter().any(|&at| columns[at].is_dated() || columns[at].form == Form::Clocks) {
        found.retain(|&at| !columns[at].is_plain());
    }
    let sense = |at: usize| columns[at].name.moment();
    let best = |draft: &Draft, wanted: Moment| {
        let free = draft.free().filter(|it| found.contains(&it.0) && sense(it.0) == Some(wanted));
        let filled = |column: &Column| {
            (10 * column.given().filter(|&value| value != 0.0).count()).div_ceil(column.values.len().max(1))
        };
        let is_plainest = |column: &Column| column.name.has("*arriv* servic* ser end depart*");
        free.max_by_key(|it| (filled(it.1), is_plainest(it.1), std::cmp::Reverse(it.0))).map(|it| it.0)
    };
    for (role, moment) in IN_ORDER.into_iter().zip([Moment::Arrival, Moment::Start, Moment::End]) {
        draft.fill(role, best(draft, moment));
    }
    while let Some(at) =
        best(draft, Moment::Begin).filter(|_| !draft.plan.has(Role::Arrival) || !draft.plan.has(Role::Start))
    {
        let is_earliest = |other: usize| {
            other == at || sense(other) != Some(Moment::Begin) || columns[other].follows(&columns[at]) >= 0.5
        };
        let has_earlier = draft.free().any(|(other, column)| {
            other != at
                && found.contains(&other)
                && columns[at].follows(column) >= 0.95
                && column.follows(&columns[at]) < 1.0
        });
        let is_arrival = draft.plan.has(Role::Start)
            || (!has_earlier && found.iter().all(|&other| is_earliest(other)) && begins_the_wait(&columns[at], draft));
        let has_later =
            draft.free().any(|it| it.0 != at && found.contains(&it.0) && sense(it.0) == Some(Moment::Begin));
        let role = if !draft.plan.has(Role::Arrival) && (is_arrival || (has_later && !has_earlier)) {
            Role::Arrival
        } else {
            Role::Start
        };
        draft.add(role, Some(at));
    }
    if let Some(quit) = best(draft, Moment::Quit) {
        let leaves_line = !columns[quit].name.has("abandon* reneg* cancel*")
            && !draft.plan.has(Role::Start)
            && draft.plan.has(Role::End);
        draft.add(
            if leaves_line { Role::Start } else { Role::End },
            Some(quit).filter(|_| !draft.plan.is_given(Role::End) || leaves_line),
        );
    }
    let unnamed: Vec<usize> = draft.free().map(|it| it.0).filter(|at| found.contains(at)).collect();
    by_order(draft, unnamed.into_iter().filter(|&at| matches!(sense(at), None | Some(Moment::Some))).collect());
}

/// Whether “Start” is that of the whole call. It is, unless the time from it to the end is just the service.
fn begins_the_wait(begin: &Column, draft: &Draft) -> bool {
    let headed = |wanted: Role, worst: u8| {
        let is_headed = |column: &&Column| column.name.length().is_some_and(|role| role.0 == wanted && role.1 <= worst);
        draft.of(wanted).or(draft.columns.iter().filter(|it| it.is_timely() && !it.is_dated()).find(is_headed))
    };
    let Some(end) = draft.of(Role::End) else { return true };
    let (stays, service) = (end.since(begin), headed(Role::Service, 1));
    let has_room = |part: &Column| {
        let unit = if part.is_plain() && !begin.is_plain() { part.unit.unwrap_or(1.0) } else { 1.0 };
        let pairs = stays.iter().zip(&part.values).filter(|pair| !(pair.0 + pair.1).is_nan());
        share(pairs.map(|(stay, part)| part * unit <= stay * 1.001 + 1.0)) >= 0.98
    };
    let wait = headed(Role::Wait, 3);
    let is_all_service = |service: &Column| unit_to_match(service, &stays).is_some();
    wait.or(service).is_some_and(has_room) && !service.is_some_and(is_all_service)
}

/// The unit in which a column's durations are these, to within their rounding.
pub(in super::super) fn unit_to_match(column: &Column, lengths: &[f64]) -> Option<f64> {
    let rounding = if lengths.iter().all(|length| length.is_nan() || length % 60.0 == 0.0) { 60.0 } else { 0.0 };
    let pairs = || lengths.iter().zip(&column.values).filter(|pair| !(pair.0 + pair.1).is_nan());
    [1.0, 60.0, 1e-3, HOUR, 1.0 / 60.0].into_iter().find(|&unit| {
        let slack = if column.is_whole() || column.form == Form::Clocks { unit.max(rounding) } else { rounding };
        let is_near = |(length, value): (&f64, &f64)| (length - value * unit).abs() <= slack + 0.01 * length;
        share(pairs().map(is_near)) >= 0.95 && median(pairs().map(|pair| *pair.0)) > slack
    })
}

/// Gives the roles that are still open to columns whose headings do not tell, by which comes before which.
pub(super) fn by_order(draft: &mut Draft, unnamed: Vec<usize>) {
    let columns = draft.columns;
    let follows = |a: usize, b: usize| {
        columns[a].follows(&columns[b]) >= 0.9 && median(columns[a].since(&columns[b])) < 300.0 * DAY
    };
    let mut ranked: Vec<(usize, usize)> =
        unnamed.iter().map(|&at| (unnamed.iter().filter(|&&other| follows(at, other)).count(), at)).collect();
    ranked.sort_by_key(|&(rank, at)| {
        (columns[at].form == Form::Numbers && columns[at].name.moment().is_none(), rank, at)
    });
    let mut unnamed: Vec<usize> = ranked.into_iter().map(|ranked| ranked.1).collect();
    for role in [Role::Arrival, Role::End, Role::Start] {
        let fits = |&at: &usize| {
            IN_ORDER.iter().all(|&other| match draft.plan.column(other) {
                // The same moment, written twice, is not another one.
                Some(known) if follows(at, known) && follows(known, at) && role != Role::Start => false,
                Some(known) if (other as u8) < role as u8 => follows(at, known),
                Some(known) => follows(known, at),
                None => true,
            })
        };
        let place = if role == Role::End { unnamed.iter().rposition(fits) } else { unnamed.iter().position(fits) };
        if let Some(place) = place.filter(|_| !draft.plan.has(role)) {
            draft.add(role, Some(unnamed.remove(place)));
        }
    }
}

/// Finds the dates of times that have none.
pub(super) fn dates(draft: &mut Draft) {
    let times = [Role::Time, Role::Arrival, Role::Start, Role::End];
    let Some(lead) = times.iter().find_map(|&role| draft.of(role)).filter(|lead| !lead.is_dated()) else { return };
    let is_date = |column: &Column| {
        let is_numbered = column.is_whole() && column.name.is_day() && column.recurs();
        // A column of stamps lends its dates only if it is named as the date.
        let has_dates = column.has_dates_only() || (column.form == Form::Stamps && column.name.is_day());
        (has_dates || is_numbered)
            && column.name.moment() != Some(Moment::Other)
            && (lead.is_clock() || restarts(lead, column))
    };
    let own = |column: &Column| !matches!(column.name.moment(), Some(Moment::End | Moment::Start));
    let found = draft.free().filter(|found| is_date(found.1));
    let main = found
        .min_by_key(|found| (!own(found.1), !found.1.has_calendar_dates(), found.1.name.moment().is_none(), found.0));
    draft.fill(Role::Date, main.map(|found| found.0));
    for role in [Role::Start, Role::End] {
        if let Some(time) = draft.of(role).filter(|time| time.is_clock() && time.name.moment() != Some(Moment::Some)) {
            draft.add(Role::Date, draft.find(|column| is_date(column) && column.name.moment() == time.name.moment()));
        }
    }
}

/// Whether plain times begin again with each day.
fn restarts(times: &Column, days: &Column) -> bool {
    let fits_a_day = times.unit.is_none_or(|unit| times.given().all(|time| time * unit <= 1.5 * DAY));
    fits_a_day && (times.rising() < 1.0 || days.distinct() == 1)
}
