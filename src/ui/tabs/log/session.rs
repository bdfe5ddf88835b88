//! The log that is open. It outlives the tab's view, and is held only in memory.
//!
//! A new file, or a change in how one is read, is a trial: it replaces what is on show only once it has been read and
//! fitted. So a refusal or a cancel loses nothing.

use std::cell::OnceCell;
use std::sync::Arc;

use figures::log::{Example, day_options};
use formats::input::log::{Account, Options};
use formats::scenario::fields::Object;
use leptos::prelude::*;
use models::log::MAX_BYTES;
use models::message::quoted;
use solvers::log::Settings;

use super::input::{Input, Shown};
use super::tasks::{Found, ReadLog, Reading, Served, Source};
use crate::ui::app::{App, Tab};
use crate::ui::browser::{Upload, read_file_up_to};
use crate::ui::compute::blob_store::Lease;
use crate::ui::compute::{Computed, Pending, blob_store, use_task};
use crate::ui::document::{Document, Setting};
use crate::ui::{on_change, watch};

/// Longer pasted text is left for a worker to read.
const MAX_INLINE: usize = 200_000;

#[derive(Clone, Copy)]
pub(super) struct Session {
    pub app: App,
    pub document: Document,
    pub days: Setting,
    pub period: Setting,
    example: Setting,
    trial: RwSignal<Option<Input>>,
    /// The person's own file, which stays while they look at an example.
    pub own: RwSignal<Option<Input>>,
    pub shown: RwSignal<Option<Arc<Shown>>>,
    /// Their file before this one, which may have what this one lacks.
    pub previous: RwSignal<Option<Arc<Shown>>>,
    /// Whether the service times are taken from it.
    pub is_joined: RwSignal<bool>,
    /// The name of the list that was last used, which takes the focus again if the screen changes under it.
    pub last_used: StoredValue<Option<String>>,
    reading: StoredValue<Option<Computed<Reading>>>,
}

impl Session {
    pub fn of(app: App) -> Option<Self> {
        thread_local!(static SESSION: OnceCell<(Owner, Session)> = const { OnceCell::new() });
        let document = app.document(Tab::Log)?;
        let begin = || {
            let owner = Owner::default();
            let session = owner.with(|| untrack(|| Self::new(app, document)));
            (owner, session)
        };
        Some(SESSION.with(|session| session.get_or_init(begin).1))
    }

    fn new(app: App, document: Document) -> Self {
        let [example, days, period] = ["example", "days", "period"].map(|key| document.setting(key, ""));
        let session = Self {
            app,
            document,
            days,
            period,
            example,
            trial: RwSignal::default(),
            own: RwSignal::default(),
            shown: RwSignal::default(),
            previous: RwSignal::default(),
            is_joined: RwSignal::default(),
            last_used: StoredValue::default(),
            reading: StoredValue::default(),
        };
        let reading = use_task(move || session.task());
        session.reading.set_value(Some(reading));
        on_change(move || reading.get(), move |read| _ = read.and_then(|read| session.accept(&read)));
        on_change(move || example.get(), move |_| session.trial.maybe_update(|trial| trial.take().is_some()));
        on_change(move || app.fresh_start.track(), move |()| session.forget());
        watch(move || session.wanted().is_none().then(|| session.shown.maybe_update(|shown| shown.take().is_some())));
        session
    }

    /// What is being read, was refused, or is on show.
    pub fn wanted(self) -> Option<Input> {
        let (trial, own) = (self.trial.get(), self.own.get());
        let example = Example::from_key(&self.example.get()).map(|example| {
            let shown = self.shown.get().map(|shown| shown.input.clone()).filter(|it| it.example() == Some(example));
            shown.unwrap_or_else(|| Input::new(format!("{} (simulated)", example.title()), Source::Example(example)))
        });
        trial.or(example).or(own)
    }

    /// `None` if the answer is on show already.
    fn task(self) -> Option<ReadLog> {
        let Input { source, options, .. } = self.wanted()?;
        if self.trial.read().is_some() {
            return Some(ReadLog { source, options, settings: Settings::default() });
        }
        let days = day_options().into_iter().find(|days| self.days.is(&days.1)).map(|days| days.0);
        let period = self.period.parsed().filter(|period: &f64| period.is_normal() && *period > 0.0);
        let task = ReadLog { source, options, settings: Settings { period, days: days.unwrap_or_default() } };
        self.shown.read().as_ref().is_none_or(|shown| shown.task != task).then_some(task)
    }

    fn accept(self, read: &Reading) -> Option<()> {
        let Found { fit, served, row_period } = read.found.clone()?.ok()?;
        let lease = if let Some(Served::Large(blob_id)) = served { Some(Lease::new(blob_id)) } else { None };
        let (input, task, before) = (self.wanted()?, self.task()?, self.shown.get());
        let is_new = before.as_ref().is_none_or(|before| before.input.source != input.source);
        if self.trial.write().take().is_some() {
            if is_new && input.example().is_none() {
                self.previous.set(before.filter(|before| before.input.example().is_none()));
                self.is_joined.set(false);
                self.begin_view();
            }
            [self.days, self.period].into_iter().for_each(|setting| setting.set(""));
        }
        if input.example().is_none() {
            self.own.set(Some(input.clone()));
        }
        let (account, settings) = (read.account.clone(), [self.days.get(), self.period.get()]);
        self.shown.set(Some(Arc::new(Shown {
            input,
            account,
            fit,
            served,
            row_period,
            task,
            settings,
            _lease: lease,
        })));
        Some(())
    }

    /// Presenting belongs to the room, and all other settings to one log.
    fn fresh_view(self) -> Object {
        untrack(|| self.document.view_settings()).into_iter().filter(|(key, _)| key == "present").collect()
    }

    fn begin_view(self) {
        self.document.load_view(self.fresh_view(), self.document.origin());
        self.document.forget_history();
    }

    fn reading(self) -> Option<Computed<Reading>> {
        self.reading.get_value()
    }

    pub fn is_reading(self) -> bool {
        self.reading().is_some_and(Computed::is_stale)
    }

    pub fn progress(self) -> Option<f64> {
        self.reading()?.progress.get()
    }

    pub fn refusal(self) -> Option<String> {
        let error = self.reading()?.error().or_else(|| self.reading()?.get()?.found.clone()?.err())?;
        Some(error.message().to_owned())
    }

    pub fn is_halted(self) -> bool {
        self.refusal().is_some() || self.reading().and_then(Computed::get).is_some_and(|read| read.found.is_none())
    }

    /// Of the file that has halted, or else of the one on show.
    pub fn account(self) -> Account {
        let account = match self.is_halted() {
            true => self.reading().and_then(Computed::get).map(|read| read.account.clone()),
            false => self.shown.get().map(|shown| shown.account.clone()),
        };
        account.unwrap_or_default()
    }

    fn try_input(self, input: Input) {
        self.app.notice.set(None);
        self.trial.set(Some(input));
    }

    pub fn open_file(self, file: web_sys::File) {
        let (pending, name) = (Pending::begin(), file.name());
        leptos::task::spawn_local(async move {
            match read_file_up_to(file, MAX_BYTES).await {
                Ok(Upload::Small(bytes)) => self.try_input(Input::new(name, Source::Small(bytes.into()))),
                Ok(Upload::Large(file)) => {
                    self.try_input(Input::new(name, Source::Large(blob_store::put(Some(file), None))))
                }
                Err(why) => {
                    self.app.refuse(format!("{} could not be opened, so nothing has changed. {why}", quoted(&name)))
                }
            }
            drop(pending);
        });
    }

    pub fn open_text(self, text: &str) {
        let source = match text.as_bytes() {
            bytes if bytes.len() <= MAX_INLINE => Source::Small(bytes.into()),
            bytes => Source::Large(blob_store::put(blob_store::blob_of(bytes), None)),
        };
        self.try_input(Input::new("Pasted cells".into(), source));
    }

    /// `None` goes back to the person's own file.
    pub fn open_example(self, example: Option<Example>) {
        let mut view = self.fresh_view();
        view.extend(example.map(|example| ("example".to_owned(), example.key().into())));
        self.trial.set(None);
        self.app.open_log(view);
    }

    /// Reads the same file in another way, as the list `name` asks.
    pub fn change(self, name: &str, change: impl FnOnce(&mut Options)) {
        let Some(mut input) = untrack(|| self.wanted()) else { return };
        change(&mut input.options);
        self.last_used.set_value(Some(name.to_owned()));
        self.try_input(input);
    }

    /// Goes back to what was last on show.
    pub fn cancel(self) {
        let shown = self.shown.get_untracked();
        let [days, period] = shown.as_ref().map(|shown| shown.settings.clone()).unwrap_or_default();
        self.trial.set(None);
        self.example.set(shown.and_then(|shown| shown.input.example()).map_or("", Example::key));
        self.days.set(days);
        self.period.set(period);
    }

    /// Shows whichever of this file and the previous one has the arrivals, with the other's service times.
    pub fn join(self) {
        let (shown, previous) = (self.shown.get_untracked(), self.previous.get_untracked());
        if let Some(previous) =
            previous.filter(|previous| previous.fit.arrivals.is_some() && previous.fit.service.is_none())
        {
            self.begin_view();
            self.own.set(Some(previous.input.clone()));
            self.shown.set(Some(previous));
            self.previous.set(shown);
        }
        self.is_joined.set(true);
    }

    fn forget(self) {
        [self.trial, self.own].into_iter().for_each(|input| input.set(None));
        [self.shown, self.previous].into_iter().for_each(|shown| shown.set(None));
        self.document.load_view(Object::new(), self.document.origin());
        self.document.forget_history();
    }
}
