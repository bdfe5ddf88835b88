//! The moves that make a new entry in the browser's history.

use formats::scenario::Scenario;
use formats::scenario::fields::Object;
use formats::scenario::sheet::Sheet;
use leptos::prelude::*;
use numerics::deferred::is_loaded;
use numerics::error::{Error, Result};

use super::source::read_source;
use super::{App, Page, Source, Tab, address, storage};
use crate::ui::browser::random_id;
use crate::ui::compute::Pending;
use crate::ui::compute::blob_store::Lease;
use crate::ui::document::Document;
use crate::ui::loading::{busy_until_loaded, when_loaded};

impl App {
    /// Goes to a tab, as a new entry in the browser's history.
    pub fn show(self, tab: Tab) {
        if !is_loaded() && tab != Tab::Queue {
            self.remark(format!("The {} tab is still loading…", tab.title()));
        }
        busy_until_loaded(move || {
            if self.page.get_untracked() != tab.into() {
                address::navigate(self, || self.go_to(tab.into()));
            }
        });
    }

    /// Opens an example or a lesson. If it is not valid, nothing changes.
    pub fn open(self, object: Object) -> Result<()> {
        let mut sheet = Sheet::split(object)?;
        let scenario = Scenario::read(&sheet.scenario)?;
        sheet.view.extend(untrack(|| self.current()?.view("present")).map(|on| ("present".to_owned(), on.into())));
        address::navigate(self, || self.put_borrowed(sheet, scenario, random_id()));
        Ok(())
    }

    /// Shows the Log tab with other settings, as for an example.
    pub fn open_log(self, view: Object) {
        address::navigate(self, || self.put_log(view, random_id()));
    }

    /// Shows a file's sheet in its own tab, as a new entry in the browser's history.
    fn load(self, sheet: Sheet, scenario: Scenario) {
        address::navigate(self, || _ = self.put(sheet, scenario, random_id()));
    }

    /// If it is refused, nothing changes and `refuse` is told why.
    pub fn open_source(self, source: Source, refuse: Box<dyn FnOnce(Error)>) {
        let (pending, lease) =
            (Pending::begin(), if let Source::LargeFile(blob_id) = source { Some(Lease::new(blob_id)) } else { None });
        when_loaded(move || {
            let open = move |outcome: Result<(Sheet, Scenario)>| {
                outcome.map_or_else(refuse, |(sheet, scenario)| {
                    let replaces_work = self.has_work(Tab::of(&scenario.model));
                    self.load(sheet, scenario);
                    if replaces_work && !self.page.get_untracked().is_lesson {
                        self.remark("Undo brings back the model that was on this tab.".into());
                    }
                });
                drop((pending, lease));
            };
            _ = read_source(source, Box::new(open));
        });
    }

    /// Goes back to the user's own model. If they have none, the lesson's becomes theirs.
    pub fn close_lesson(self) {
        let Page { tab, is_lesson } = self.page.get_untracked();
        // Stored work may name a lesson that does not exist, and is then the user's own model already.
        match untrack(|| self.current().map(Document::sheet)).filter(|_| !(is_lesson && self.has_work(tab))) {
            Some(mut sheet) => {
                figures::lessons::remove(&mut sheet.view);
                _ = self.open(sheet.joined());
            }
            None => self.show(tab),
        }
    }

    /// Opens the dialog that makes a lesson of the present view. The list of lessons gives way to the last model.
    pub fn make_lesson(self) {
        if self.page.get_untracked().tab == Tab::Lessons {
            self.show(self.last_tab.get_value());
        }
        self.is_making_lesson.set(true);
    }

    /// Puts every tab back to its default, and forgets what is stored. Undo still reaches each tab's work.
    pub fn start_afresh(self) {
        address::navigate(self, || {
            for (tab, document) in Tab::MODELS.into_iter().filter_map(|tab| Some((tab, self.document(tab)?))) {
                let sheet = tab.default_sheet();
                _ = Scenario::read(&sheet.scenario).map(|scenario| document.load(sheet, scenario, random_id()));
                document.is_own.set_value(false);
            }
            self.fresh_start.notify();
            storage::forget();
            self.switch_to(Tab::Queue.into());
        });
        storage::save_all(self);
    }
}
