//! The models that the log on show gives, with a person's choices, and their waits.

use std::sync::Arc;

use figures::log::{Check, DayWaits, PredictDay, PredictQueue, QueueWaits, target_time};
use formats::input::{Parsed, rate};
use formats::scenario::fields::Object;
use formats::scenario::fitted;
use formats::scenario::offloaded::blob_id_of;
use formats::scenario::sheet::Sheet;
use leptos::prelude::*;
use models::limits::MAX_COUNT;
use models::message::quoted;
use models::queue::Queue;
use models::unit::Unit;
use serde_json::json;
use solvers::log::{Choices, Fit, Kind, Replay};

use super::input::Shown;
use super::session::Session;
use super::tasks::{ReplayLog, WriteChain};
use crate::ui::app::Source;
use crate::ui::compute::{Computed, use_task};
use crate::ui::document::Setting;
use crate::ui::watch;

#[derive(Clone, Copy)]
pub(super) struct Fitted {
    pub session: Session,
    pub servers: Setting,
    pub shape: Setting,
    /// As typed, for a file that lacks them.
    pub lambda: Setting,
    pub mean_service: Setting,
    pub clock: Setting,
    pub choices: Memo<Choices>,
    pub is_complete: Memo<bool>,
    pub is_continuous: Memo<bool>,
    queue: Memo<Option<Queue>>,
    pub queue_waits: Computed<QueueWaits>,
    pub day_waits: Computed<DayWaits>,
    pub replay: Computed<Replay>,
    pub chain: Computed<String>,
}

/// A rate or a time, as typed in the unit that suits the log, in the log's own terms.
pub(super) fn typed(fit: &Fit, text: &str, is_rate: bool) -> Parsed<f64> {
    let seconds = fit.unit().map_or(1.0, Unit::seconds);
    if fit.unit().is_none() && rate::unit_in(text).is_some() {
        return Err(
            "The file’s numbers have no unit. Type a plain number, or say what they are in under The file.".into()
        );
    }
    let value = if is_rate { rate::rate(text, fit.unit())? / seconds } else { rate::time(text, fit.unit())? * seconds };
    if (1e-30..=1e30).contains(&value) { Ok(value) } else { Err("Type a number above zero.".into()) }
}

impl Session {
    pub fn fit(self) -> Option<Arc<Fit>> {
        Some(self.shown.read().as_ref()?.fit.clone())
    }

    /// The file from which the service times are taken, if it is not the one on show.
    pub fn joined(self) -> Option<Arc<Shown>> {
        let lacks_them = self.shown.get().is_some_and(|it| it.input.example().is_none() && it.fit.service.is_none());
        self.previous.get().filter(|_| self.is_joined.get() && lacks_them)
    }
}

impl Fitted {
    pub fn new(session: Session) -> Self {
        let [servers, shape, lambda, mean_service, clock] =
            ["servers", "shape", "lambda", "service", "clock"].map(|key| session.document.setting(key, ""));
        let choices = Memo::new(move |_| {
            let Some(fit) = session.fit() else { return Choices::default() };
            let joined = session.joined().and_then(|other| other.fit.service.clone());
            let mut fits = fit.service.iter().flat_map(|service| &service.fits);
            let chosen = fits.find(|fitted| shape.is(fitted.family.name())).map(|fitted| fitted.shape.clone());
            let mean = typed(&fit, &mean_service.get(), false).ok().filter(|_| fit.service.is_none());
            Choices {
                servers: servers.parsed().filter(|servers| (1..=MAX_COUNT).contains(servers)),
                lambda: typed(&fit, &lambda.get(), true).ok().filter(|_| fit.arrivals.is_none()),
                mean_service: joined.as_ref().map(|service| service.mean.value).or(mean),
                shape: chosen.or(joined.map(|service| service.shape)),
            }
        });
        let is_complete = Memo::new(move |_| {
            let (fit, Choices { lambda, mean_service, .. }) = (session.fit(), choices.get());
            fit.is_some_and(|fit| {
                (fit.arrivals.is_some() || lambda.is_some()) && (fit.service.is_some() || mean_service.is_some())
            })
        });
        let is_continuous = Memo::new(move |_| {
            let fit = session.fit();
            let chain = fit.as_ref().and_then(|fit| fit.chain.as_ref()).filter(|chain| !chain.time_in.is_empty());
            chain.is_some_and(|chain| clock.is("continuous") || chain.suits_continuous && !clock.is("discrete"))
        });
        let queue = Memo::new(move |_| session.fit()?.queue(&choices.read()));
        let queue_waits = use_task(move || {
            let times = session.fit()?.waits.as_ref().map(|waits| waits.times.clone()).unwrap_or_default();
            Some(PredictQueue { queue: queue.get().filter(|_| is_complete.get())?, times })
        });
        let day_waits =
            use_task(move || session.fit().filter(|_| is_complete.get())?.day(&choices.read()).map(PredictDay));
        let count = Memo::new(move |_| queue.read().as_ref()?.servers);
        let replay = use_task(move || {
            let shown = session.shown.get()?;
            Some(ReplayLog { served: shown.served.clone()?, servers: count.get()?, fit: shown.fit.clone() })
        });
        let chain = use_task(move || {
            Some(WriteChain {
                fit: session.fit().filter(|fit| fit.chain.is_some())?,
                is_continuous: is_continuous.get(),
            })
        });
        let fitted = Self {
            session,
            servers,
            shape,
            lambda,
            mean_service,
            clock,
            choices,
            is_complete,
            is_continuous,
            queue,
            queue_waits,
            day_waits,
            replay,
            chain,
        };
        let shared = Memo::new(move |_| Arc::new(fitted.shared().unwrap_or_default()));
        // Undo also brings back the keys of its time.
        watch(move || (shared.get() != session.document.object()).then(|| session.document.hold_fitted(shared.get())));
        fitted
    }

    pub fn server_count(self) -> usize {
        self.queue.read().as_ref().and_then(|queue| queue.servers).unwrap_or(1)
    }

    pub fn check(self) -> Option<Check> {
        Some(Check {
            fit: self.session.fit()?,
            servers: self.server_count(),
            is_complete: self.is_complete.get(),
            queue: self.queue_waits.get(),
            day: self.day_waits.get(),
            replay: self.replay.get(),
        })
    }

    /// Whether the queue's waits or the replay's, and if `with_day` the day's, belong to earlier choices.
    pub fn is_stale(self, with_day: bool) -> bool {
        let lags = [self.session.is_reading(), self.queue_waits.is_stale(), self.replay.is_stale()];
        lags.contains(&true) || with_day && self.day_waits.is_stale()
    }

    /// Why any of the waits could not be found.
    pub fn failures(self) -> Vec<String> {
        let errors =
            [("queue", self.queue_waits.error()), ("day", self.day_waits.error()), ("replay", self.replay.error())];
        errors
            .into_iter()
            .filter_map(|(name, error)| Some(format!("The {name} is not shown. {}", error?.message())))
            .collect()
    }

    /// The chain, if the log is a sequence, and otherwise the day or the queue.
    fn scenario(self, as_day: bool) -> Option<Object> {
        let fit = self.session.fit()?;
        let mut scenario = match as_day {
            _ if fit.chain.is_some() => {
                let file = self.chain.get().filter(|_| !self.chain.is_stale())?;
                let mut scenario = Sheet::from_file(file.as_bytes().to_vec()).ok()?.scenario;
                scenario.shift_remove("version");
                return Some(scenario);
            }
            true => fitted::day(&fit.day(&self.choices.read())?, fit.unit()),
            false => fitted::queue(&self.queue.get()?, fit.unit()),
        };
        fitted::rounded(&mut scenario);
        Some(scenario)
    }

    /// The model for links, files and captions, which cannot say that a part of it was made up.
    fn shared(self) -> Option<Object> {
        let fit = self.session.fit().filter(|_| !self.session.is_halted())?;
        let as_day = fit.kind == Kind::Counts || self.check()?.suits_day();
        (self.is_complete.get() || fit.chain.is_some()).then(|| self.scenario(as_day))?
    }

    /// Opens the model in its own tab.
    pub fn open(self, as_day: bool) -> Option<()> {
        let (app, shown, mut scenario) = (self.session.app, self.session.shown.get()?, self.scenario(as_day)?);
        let refuse = move |error| app.refuse(format!("The fitted model could not be opened. {error}"));
        if blob_id_of(&scenario).is_some() {
            app.open_source(Source::Offloaded(self.chain.get()?.to_string()), Box::new(refuse));
            return Some(());
        }
        if let Some(queue) = self.queue.get().filter(|_| as_day) {
            scenario.insert("view".into(), json!({"within": target_time(&shown.fit, queue.mean_service())}));
        }
        let origin = format!("This model was fitted to {}.", quoted(&shown.input.name));
        let words =
            [vec![origin], shown.fit.placeholders(&self.choices.read()), vec!["Undo brings back the last one.".into()]];
        app.open(scenario).map_or_else(refuse, |()| app.remark(words.concat().join(" ")));
        Some(())
    }
}
