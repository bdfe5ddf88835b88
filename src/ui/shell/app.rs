//! The page's whole state: a document for each tab, and which tab is open.

use figures::lessons;
use formats::scenario::fields::Object;
use formats::scenario::sheet::Sheet;
use formats::scenario::{Scenario, link};
use leptos::prelude::*;
use models::Model;
use numerics::error::Result;

use super::address;
use super::address::Address;
use super::notice::Notice;
use crate::ui::browser::random_id;
use crate::ui::compute::expect_change;
use crate::ui::document::Document;
use crate::ui::{arrivals, birth_death, chain, queue};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Tab {
    Queue,
    BirthDeath,
    Chain,
    Arrivals,
    Lessons,
}

impl Tab {
    pub const ALL: [Self; 5] = [Self::Queue, Self::BirthDeath, Self::Chain, Self::Arrivals, Self::Lessons];
    /// Those that hold a model.
    pub(super) const MODELS: [Self; 4] = [Self::Queue, Self::BirthDeath, Self::Chain, Self::Arrivals];

    pub fn title(self) -> &'static str {
        ["Queue", "Birth–death", "Markov chain", "Arrivals", "Lessons"][self as usize]
    }

    /// Its name in the browser's storage and history.
    pub(super) fn key(self) -> &'static str {
        ["queue", "birth-death", "chain", "arrivals", "lessons"][self as usize]
    }

    pub(super) fn of(model: &Model) -> Self {
        match model {
            Model::Queue(_) => Self::Queue,
            Model::BirthDeath(_) => Self::BirthDeath,
            Model::Chain(_) => Self::Chain,
            Model::Renewal(_) => Self::Arrivals,
        }
    }

    pub(super) fn default_scenario(self) -> Object {
        let link = match self {
            Self::Queue | Self::Lessons => queue::DEFAULT,
            Self::BirthDeath => birth_death::DEFAULT,
            Self::Chain => chain::DEFAULT,
            Self::Arrivals => arrivals::DEFAULT,
        };
        link::read(link).unwrap_or_default()
    }
}

/// A tab, showing the user's own model or a lesson's. A lesson has its own document, so it disturbs nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Page {
    pub tab: Tab,
    pub is_lesson: bool,
}

impl From<Tab> for Page {
    fn from(tab: Tab) -> Self {
        Self { tab, is_lesson: false }
    }
}

/// The link to the list of lessons, which has no scenario of its own.
const LESSONS_LINK: &str = "view.tab=lessons";

#[derive(Clone, Copy)]
pub(crate) struct App {
    pub page: Memo<Page>,
    chosen: RwSignal<Page>,
    /// For each tab, its own and its lessons'.
    documents: [[Option<Document>; 2]; 5],
    pub notice: RwSignal<Option<Notice>>,
    /// Whether a slider has moved since the address last looked.
    pub slid: StoredValue<bool>,
    pub(super) address: StoredValue<Address>,
}

pub(crate) fn use_app() -> App {
    expect_context()
}

impl App {
    pub(super) fn new() -> Self {
        let chosen = RwSignal::new(Tab::Queue.into());
        Self {
            page: Memo::new(move |_| chosen.get()),
            chosen,
            documents: Tab::ALL.map(|tab| [(); 2].map(|()| Document::new(tab.default_scenario()).ok())),
            notice: RwSignal::new(None),
            slid: StoredValue::new(false),
            address: StoredValue::default(),
        }
    }

    pub fn document(self, page: impl Into<Page>) -> Option<Document> {
        let page = page.into();
        self.documents[page.tab as usize][usize::from(page.is_lesson)]
    }

    pub fn all_documents(self) -> impl Iterator<Item = Document> {
        self.documents.into_iter().flatten().flatten()
    }

    pub fn current(self) -> Option<Document> {
        self.document(self.page.get())
    }

    /// Whether a tab holds anything but its default model.
    pub(super) fn has_work(self, tab: Tab) -> bool {
        let differs = |document: Document| {
            *document.object() != tab.default_scenario()
                || !document.pins().is_empty()
                || document.unfinished().is_some()
        };
        untrack(|| self.document(tab).is_some_and(differs))
    }

    /// Goes to a tab, as a new entry in the browser's history.
    pub fn show(self, tab: Tab) {
        if self.page.get_untracked() != tab.into() {
            address::navigate(self, || self.go_to(tab.into()));
        }
    }

    /// Presenting carries over, since it belongs to the room and not to the model.
    pub(super) fn go_to(self, page: Page) {
        let presenting = untrack(|| self.current()?.view("present"));
        self.document(page).inspect(|document| document.set_view("present", presenting.as_deref()));
        self.switch_to(page);
    }

    pub(super) fn switch_to(self, page: Page) {
        expect_change();
        self.notice.set(None);
        self.chosen.set(page);
    }

    /// Opens an example or a lesson. If it is not valid, nothing changes.
    pub fn open(self, object: Object) -> Result<()> {
        let mut sheet = Sheet::split(object)?;
        let scenario = Scenario::read(&sheet.scenario)?;
        sheet.view.extend(untrack(|| self.current()?.view("present")).map(|on| ("present".to_owned(), on.into())));
        address::navigate(self, || self.put_borrowed(sheet, scenario, random_id()));
        Ok(())
    }

    /// Shows a file's sheet in its own tab, as a new entry in the browser's history.
    pub(super) fn load(self, sheet: Sheet, scenario: Scenario) {
        address::navigate(self, || _ = self.put(sheet, scenario, random_id()));
    }

    /// Opens what a link holds. One with no scenario opens the default queue, and an empty one the user's own.
    pub(super) fn open_link(self, object: Object, origin: u32) -> Result<()> {
        let mut sheet = Sheet::split(object)?;
        if sheet == Sheet::default() {
            self.switch_to(Tab::Queue.into());
        } else if sheet.scenario.is_empty() && sheet.view.get("tab").is_some_and(|tab| tab == "lessons") {
            self.switch_to(Tab::Lessons.into());
        } else {
            if sheet.scenario.is_empty() {
                sheet.scenario = Tab::Queue.default_scenario();
            }
            let scenario = Scenario::read(&sheet.scenario)?;
            self.put_borrowed(sheet, scenario, origin);
        }
        Ok(())
    }

    /// A link or an example is not stored for later visits until the user changes it.
    fn put_borrowed(self, sheet: Sheet, scenario: Scenario, origin: u32) {
        self.put(sheet, scenario, origin).inspect(|document| document.is_own.set_value(false));
    }

    fn put(self, sheet: Sheet, scenario: Scenario, origin: u32) -> Option<Document> {
        let is_lesson = sheet.view.get("lesson").is_some_and(|id| lessons::find(&link::text_of(id)).is_some());
        let page = Page { tab: Tab::of(&scenario.model), is_lesson };
        let document = self.document(page)?;
        document.load(sheet, scenario, origin);
        if is_lesson {
            document.forget_history();
        }
        self.switch_to(page);
        Some(document)
    }

    /// Goes back to the user's own model. If they have none, the lesson's becomes theirs.
    pub fn close_lesson(self) {
        let tab = self.page.get_untracked().tab;
        match untrack(|| self.current().map(Document::sheet)).filter(|_| !self.has_work(tab)) {
            Some(mut sheet) => {
                sheet.view.retain(|key, _| !["lesson", "guess", "explanation"].contains(&key.as_str()));
                _ = self.open(sheet.joined());
            }
            None => self.show(tab),
        }
    }

    /// The fragment of a link to what is on show; `None` if the model is too large for one.
    pub fn fragment(self) -> Option<String> {
        if self.page.get().tab == Tab::Lessons { Some(LESSONS_LINK.to_owned()) } else { self.current()?.fragment() }
    }
}
