//! The plan in sentences, and the day that it is for, for a reader who has not seen the model.

use models::distribution::Shape;
use models::schedule::{Period, ShiftEnd};
use solvers::report::Method;
use solvers::schedule::clears_the_line;
use solvers::sizing::{Target, to_roster};

use super::{GRAVE_OVERTIME, NOTABLE_OVERTIME, Plans};
use crate::format::{duration, percent, trimmed, whole};
use crate::sizing::numbers::{given_share, servers};
use crate::sizing::terms::shrinkage_in_words;
use crate::sizing::{GRAVE_LOSS, NOTABLE_LOSS};

/// Where a service outlasts a period, a server who leaves for one period costs nothing and serves as many.
const ON_OVERTIME: &str = "This plan saves hours by sending staff off duty while they still have a customer to finish. \
    If that time counts, choose “the customer waits again” when a shift ends.";

impl Plans {
    pub(super) fn headline(&self, shrinkage: f64) -> String {
        let (terms, cap) = (self.terms(), self.asked.standard.max_occupancy);
        let (hours, limit) = (self.hours(self.servers()), terms.limit());
        if self.asked.schedule.demand() == 0.0 && hours == 0.0 {
            return "Nobody arrives, so no staff is needed.".into();
        }
        let s = if hours == 1.0 { "s" } else { "" };
        let achieved = match terms.target {
            Target::MeanWait(_) => format!("keep{s} the mean wait to {limit}"),
            Target::AnswerSpeed(_) => format!("keep{s} the mean speed of answer to {limit}"),
            Target::ServedWithin { share, .. } => {
                format!("answer{s} at least {} {}", given_share(share), terms.within())
            }
            Target::Blocking(_) => format!("turn{s} away {limit} of arrivals"),
            Target::Abandonment(_) => format!("lose{s} {limit} of arrivals"),
        };
        let periods = match self.staffing.exact.misses.len() {
            0 => "every period".into(),
            1 => "all periods but one".into(),
            missed => format!("all periods but {}", whole(missed)),
        };
        let mut headline = format!("{} {achieved} in {periods}{}", self.hours_in_words(hours), terms.left_out());
        if cap < 1.0 {
            headline += &format!(", at up to {} occupancy", given_share(cap));
        }
        if self.share_of_overtime(&self.staffing.exact) >= GRAVE_OVERTIME {
            headline +=
                &format!(", with {} more in overtime", count_of(self.in_hours(self.staffing.exact.day.overtime)));
        }
        headline.extend(self.uncounted(GRAVE_LOSS).map(|lost| format!(", but {lost}")));
        if shrinkage > 0.0 {
            let rostered = self.hours_in_words(self.hours(&self.roster(shrinkage))).replace("staff ", "");
            headline += &format!("; with {} shrinkage, roster {rostered}", given_share(shrinkage));
        }
        headline + "."
    }

    pub(super) fn roster(&self, shrinkage: f64) -> Vec<usize> {
        self.servers().iter().map(|&count| to_roster(count, shrinkage)).collect()
    }

    fn hours_in_words(&self, hours: f64) -> String {
        let name = if self.asked.unit.is_some() { "hour" } else { "time unit" };
        format!("{} staff {name}{}", hours_text(hours), if hours == 1.0 { "" } else { "s" })
    }

    /// The arrivals who are lost without the target counting them, as a clause, if they are at least the share `least`.
    fn uncounted(&self, least: f64) -> Option<String> {
        let (total, terms) = (self.staffing.exact.day.total(), self.terms());
        let losses = [
            (terms.ignores_impatience(), total.share_giving_up(), "give up"),
            (terms.target.is_wait(), total.p_block, "are turned away"),
        ];
        let said = losses.into_iter().filter(|loss| loss.0 && loss.1 >= least);
        said.map(|(_, share, fate)| format!("{} of arrivals {fate}", percent(share))).reduce(|a, b| a + " and " + &b)
    }

    pub(super) fn reason(&self) -> String {
        let (plan, least) = (&self.staffing.exact, self.servers().iter().min().copied().unwrap_or(0));
        let most = plan.servers.iter().max().copied().unwrap_or(0);
        if most == 0 {
            return String::new();
        }
        let range = match least == most {
            true => format!("The plan has {} throughout", servers(Some(most))),
            false => format!("The plan has from {} to {}", whole(least), servers(Some(most))),
        };
        let figure = self.asked.standard.figure(&plan.day.total());
        let overall = (!figure.is_nan()).then(|| format!(" Over all periods, {}.", self.terms().result(figure)));
        let spare = if self.staffing.is_minimal { ", and none can be spared from any period" } else { "" };
        let last = self.asked.schedule.periods.len() - 1;
        let stays = if clears_the_line(&self.asked.schedule, last) {
            " One stays after the last arrivals, to serve those left."
        } else {
            ""
        };
        format!("{range}{spare}.{stays}{}", overall.unwrap_or_default())
    }

    pub(super) fn caution(&self) -> String {
        let day = &self.staffing.exact.day;
        let lost = self.uncounted(NOTABLE_LOSS).map(|lost| match self.terms().target {
            Target::ServedWithin { .. } => format!("In all, {lost}."),
            _ => format!("In all, {lost}, and this target does not count them."),
        });
        let simulated = (day.method == Method::Simulated)
            .then(|| "These figures come from simulation, so a close call may fall either way.".to_owned());
        let [own, usual] = [&self.staffing.exact, &self.staffing.erlang].map(|plan| self.share_of_overtime(plan));
        let overtime = (own >= (usual + NOTABLE_OVERTIME).min(2.0 * GRAVE_OVERTIME)).then(|| ON_OVERTIME.to_owned());
        let notes = day.notes.iter().chain(&day.warnings).cloned();
        overtime.into_iter().chain(lost).chain(simulated).chain(notes).collect::<Vec<_>>().join(" ")
    }

    pub(super) fn situation(&self, shrinkage: f64) -> Vec<(String, String)> {
        let (schedule, standard) = (&self.asked.schedule, self.asked.standard);
        let patience = match schedule.theta {
            0.0 => "Nobody gives up, however long the wait.".into(),
            theta => format!("Those who wait give up after {} on average, at random.", self.time(1.0 / theta)),
        };
        let room =
            |room| format!("For {}, counting those in service. Whoever finds it full is turned away.", whole(room));
        let shift_end = match schedule.shift_end {
            ShiftEnd::Finish => "A server who goes off duty first finishes the customer in hand, outside these hours.",
            ShiftEnd::Requeue => "A server who goes off duty hands the customer back to the head of the line.",
        };
        let method = match self.staffing.exact.day.method {
            Method::Simulated => "Simulated over many such days.",
            _ => "Exact for this situation. Each period takes over the line that the one before leaves.",
        };
        let rows = [
            ("Target", Some(format!("In every period, {}.", self.terms().condition(standard.max_occupancy)))),
            ("Arrivals", Some(self.arrivals())),
            ("Service", Some(self.service())),
            ("Patience", Some(patience)),
            ("Room", schedule.capacity.map(room)),
            ("Shift end", Some(shift_end.into())),
            ("Shrinkage", (shrinkage > 0.0).then(|| shrinkage_in_words(shrinkage))),
            ("Method", Some(method.into())),
        ];
        rows.into_iter().filter_map(|(heading, text)| Some((heading.to_owned(), text?))).collect()
    }

    fn time(&self, time: f64) -> String {
        duration(time, self.asked.unit, 4)
    }

    fn arrivals(&self) -> String {
        let schedule = &self.asked.schedule;
        let ends = match (schedule.repeats, self.asked.start) {
            (true, _) => "The periods come round again, and take over the line that the last leaves.".into(),
            (false, start) => format!(
                "It opens with {} present, and the last period’s staff stays until the line is served.",
                if start == 0 { "nobody".into() } else { whole(start) }
            ),
        };
        let count = schedule.periods.len();
        let periods = if count == 1 { "one period".into() } else { format!("{} periods", whole(count)) };
        format!(
            "{} on average, at random, in {periods} of {}. {ends}",
            count_of(schedule.demand()),
            self.time(schedule.period)
        )
    }

    fn service(&self) -> String {
        let schedule = &self.asked.schedule;
        let means = || schedule.periods.iter().map(|Period { mu, .. }| 1.0 / mu);
        let [least, most] =
            [means().fold(f64::INFINITY, f64::min), means().fold(0.0, f64::max)].map(|mean| self.time(mean));
        let mean = if least == most { least } else { format!("From {least} to {most}") };
        match (&schedule.service, schedule.service.scv().sqrt()) {
            (Shape::Deterministic, _) => format!("{mean} each, exactly."),
            (Shape::Exponential, _) => {
                format!("{mean} on average, with many short services and a few long ones (exponential).")
            }
            (_, f64::INFINITY) => format!("{mean} on average, with an infinite standard deviation."),
            (_, spread) => {
                format!("{mean} on average, with a standard deviation of {}% of that.", trimmed(100.0 * spread, 3))
            }
        }
    }
}

/// To the hundredth, which holds a quarter of an hour.
pub(super) fn hours_text(hours: f64) -> String {
    trimmed(hours, (hours.log10().floor() + 3.0).clamp(3.0, 9.0) as usize)
}

/// A mean count, whose fraction matters only while it is small.
pub(super) fn count_of(mean: f64) -> String {
    if (100.0..1e9).contains(&mean) { whole(mean.round() as usize) } else { trimmed(mean, 3) }
}
