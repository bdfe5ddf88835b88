//! What a log shows, in sentences.

use formats::input::log::Account;
use models::message::grouped;
use solvers::log::{Reason, Replay, Verdict};
use solvers::report::Method;

use super::predictions::Totals;
use super::scale::rough_time;
use super::{Check, arrivals, counted, sequence, service};
use crate::format;

const CURED_BY_DAY: [Reason; 3] = [Reason::RushHour, Reason::ChangingStaff, Reason::ShortDays];
/// A day misses if its mean wait is further from the log's than this factor.
const MISS: f64 = 2.0;

/// The file, the rows used and the rows left out.
pub fn account_line(name: &str, account: &Account) -> String {
    let left_out = match account.left_out.iter().map(|left_out| left_out.count).sum::<usize>() {
        0 => "none".to_owned(),
        count => grouped(count as u64),
    };
    format!("{name}: {} used, {left_out} left out.", counted(account.used, "row"))
}

/// A likely cause of a bad fit in a few words, and what to do about it.
fn cause(reason: Reason) -> (&'static str, &'static str) {
    const AS_A_DAY: &str = "Open it as a day.";
    match reason {
        Reason::RushHour => ("a rush hour", AS_A_DAY),
        Reason::ChangingStaff => ("changing staff", AS_A_DAY),
        Reason::ShortDays => ("days that end before the line settles", AS_A_DAY),
        Reason::Outliers => ("a few very long service times", "Mend those rows, if they are mistakes."),
        Reason::IdleServers => {
            ("waiting while a server is free", "Count wrap-up or walking as service, if the log has it.")
        }
        Reason::Bursts => ("bursts of arrivals", "Trust the replay instead."),
        Reason::UnlikeDays => ("days that differ", "Choose days that are alike."),
        Reason::Order => ("serving out of turn", "Try another discipline on the Queue tab."),
        Reason::Patience => ("patience that is not exponential", "See the plot of patience."),
    }
}

impl Check {
    pub fn sentence(&self) -> String {
        let fit = &*self.fit;
        if let Some(chain) = &fit.chain {
            return sequence::sentence(fit, chain);
        }
        match (&fit.verdict, &fit.arrivals, &fit.service) {
            (Some(verdict), ..) if !self.is_changed() => self.judged(verdict),
            _ if self.is_complete => self.predicted(),
            (_, Some(found), _) => format!("{} {}", arrivals::rate_words(fit, found), found.poisson.pattern.sentence()),
            (.., Some(found)) => format!("{} {}", service::mean_words(fit, found), found.reason),
            _ => "The file has neither arrivals nor service times, so no model can be fitted to it.".to_owned(),
        }
    }

    /// `None` until it is known, and `Some(None)` if the queue is overloaded.
    fn steady_wait(&self) -> Option<Option<String>> {
        Some(self.queue.as_ref()?.totals.map(|totals| self.wait_text(totals)))
    }

    fn wait_text(&self, totals: Totals) -> String {
        let about = if totals.method == Method::Exact { "" } else { "about " };
        format!("{about}{}", rough_time(&self.fit, totals.mean_wait))
    }

    /// The likeliest cause of a bad fit. One that a day should cure is passed over if the day misses too.
    fn reason(&self, verdict: &Verdict) -> Option<Reason> {
        let ratio = self.day.as_ref().zip(self.recorded()).map(|(day, (_, mean))| day.totals.mean_wait / mean.value);
        let day_misses = !self.is_changed() && ratio.is_some_and(|ratio| ratio.max(ratio.recip()) > MISS);
        verdict.reasons.iter().copied().find(|reason| !(day_misses && CURED_BY_DAY.contains(reason)))
    }

    fn judged(&self, verdict: &Verdict) -> String {
        let recorded = self.recorded().map_or(f64::NAN, |(_, mean)| mean.value);
        let model = match self.steady_wait() {
            Some(Some(wait)) => format!(", and the model gives {wait}"),
            Some(None) => ", but the model is overloaded".to_owned(),
            None => String::new(),
        };
        let waits = format!("the mean wait was {}{model}", rough_time(&self.fit, recorded));
        let queue = format!("A steady queue with {}", counted(self.servers, "server"));
        match (self.reason(verdict).map(cause), verdict.reasons.first().copied().map(cause)) {
            (_, Some((cause, _))) if verdict.is_close => {
                format!("{queue} fits on average: {waits}. It leaves out {cause}.")
            }
            _ if verdict.is_close => format!("{queue} fits this log well: {waits}."),
            (Some((cause, step)), _) if verdict.fits => {
                format!("{queue} may not fit: {waits}. The gap could be chance, or {cause}. {step}")
            }
            _ if verdict.fits => {
                format!("{queue} may fit: {waits}. In a log this short, chance could explain the gap.")
            }
            (Some((cause, step)), _) => format!("{queue} fits badly: {waits}. The likely reason is {cause}. {step}"),
            (_, Some((cause, _))) => {
                format!("{queue} fits badly: {waits}. One reason is {cause}, but a day misses too.")
            }
            _ => format!("{queue} fits badly: {waits}. No reason stands out."),
        }
    }

    fn predicted(&self) -> String {
        let (fit, staff) = (&*self.fit, counted(self.servers, "server"));
        let gives = |totals: Totals| {
            let lost = (totals.p_abandon > 0.0).then(|| format!(", and {} give up", format::percent(totals.p_abandon)));
            format!("gives a mean wait of {}{}", self.wait_text(totals), lost.unwrap_or_default())
        };
        let model = match (self.day.as_ref().filter(|_| self.follows_day()), self.queue.as_ref().map(|it| it.totals)) {
            (Some(day), _) if self.day_has_shifts() => format!("a day with the log’s shifts {}", gives(day.totals)),
            (Some(day), _) => format!("a day like the log’s {}", gives(day.totals)),
            (_, Some(Some(totals))) => format!("a steady queue {}", gives(totals)),
            (_, Some(None)) => "a steady queue is overloaded".to_owned(),
            (_, None) => "the model is being solved".to_owned(),
        };
        let is_guessed = !self.is_changed() && fit.servers.as_ref().is_some_and(|servers| servers.is_least);
        match (self.telling_replay(), self.recorded()) {
            // Nobody gives up in a replay, however long its line grows, so it is no guide to impatient customers.
            (_, Some((waits, mean))) if self.some_gave_up() => {
                let (wait, lost) = (rough_time(fit, mean.value), format::percent(waits.p_abandon.value));
                format!("With {staff}, {model}. The log has {wait} and {lost}.")
            }
            (Some(replay), recorded) => {
                let recorded = recorded.map(|(waits, _)| format!(", not {}", rough_time(fit, waits.mean_of_served)));
                let (wait, recorded) = (rough_time(fit, replay.mean_wait), recorded.unwrap_or_default());
                format!("With {staff}, the same customers would have waited {wait} on average{recorded}; {model}.")
            }
            _ if is_guessed => format!("With {staff}, {model}. That many is a guess, as if nobody waited: set yours."),
            _ => format!("With {staff}, {model}."),
        }
    }

    /// Whether [`Self::sentence`] depends on the day's waits.
    pub fn needs_day(&self) -> bool {
        match self.fit.verdict.as_ref().filter(|_| !self.is_changed()) {
            Some(verdict) => !verdict.is_close,
            None => self.follows_day(),
        }
    }

    /// Whether a prediction comes from the day. It does not change as the slider moves.
    fn follows_day(&self) -> bool {
        let first_reason = self.fit.verdict.as_ref().and_then(|verdict| verdict.reasons.first());
        self.is_uneven() || first_reason == Some(&Reason::ShortDays)
    }

    /// In a log without waits each service begins on arrival, so a replay in which nobody waits tells nothing.
    fn telling_replay(&self) -> Option<&Replay> {
        self.replay.as_deref().filter(|replay| self.recorded().is_some() || replay.mean_wait > 0.0)
    }

    fn is_uneven(&self) -> bool {
        self.fit.arrivals.as_ref().is_some_and(|arrivals| arrivals.rate_changes)
    }

    /// Whether a day is likely to describe the log better than a steady queue.
    pub fn suits_day(&self) -> bool {
        let is_cured = |verdict| self.reason(verdict).is_some_and(|reason| CURED_BY_DAY.contains(&reason));
        self.fit.verdict.as_ref().map_or(self.is_uneven(), is_cured)
    }

    /// How the verdict was reached, and what the log has that a steady queue lacks.
    pub fn grounds(&self) -> Vec<String> {
        let fit = &*self.fit;
        let Some(verdict) = &fit.verdict else {
            return vec!["The file has no waits with service times, so the model cannot be checked against it.".into()];
        };
        let range = verdict.expected_wait.filter(|wait| wait.high.is_finite()).map(|wait| {
            let [low, high] = [wait.low, wait.high].map(|time| rough_time(fit, time));
            let staff = counted(fit.servers.as_ref().map_or(1, |servers| servers.likely), "server");
            let is_outside = self.recorded().is_some_and(|(_, mean)| !(wait.low..=wait.high).contains(&mean.value));
            let near = if verdict.is_close && is_outside { " The log’s lies outside that, but not by much." } else { "" };
            format!(
                "In 19 of 20 simulated logs of this length, the steady queue with {staff} has a mean wait from {low} to \
                 {high}.{near}"
            )
        });
        let reasons = verdict.reasons.iter().map(|reason| reason.sentence().to_owned());
        range.into_iter().chain(reasons).collect()
    }

    /// What the slider for the servers starts from.
    pub fn servers_words(&self) -> String {
        match &self.fit.servers {
            None => "not in the file: set it".to_owned(),
            Some(servers) if servers.is_least => format!("the log shows at least {}", servers.likely),
            Some(servers) if servers.changes => format!("the log suggests {} to {}", servers.usual.0, servers.usual.1),
            Some(servers) => format!("the log suggests {}", servers.likely),
        }
    }
}
