//! The page's whole state: a document for each tab, and which tab is open.

use leptos::prelude::*;

use crate::error::Result;
use crate::scenario::fields::Object;
use crate::scenario::sheet::Sheet;
use crate::scenario::{Model, Scenario, link};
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

    pub fn title(self) -> &'static str {
        ["Queue", "Birth–death", "Markov chain", "Arrivals", "Lessons"][self as usize]
    }

    fn of(model: &Model) -> Self {
        match model {
            Model::Queue(_) => Self::Queue,
            Model::BirthDeath(_) => Self::BirthDeath,
            Model::Chain(_) => Self::Chain,
            Model::Renewal(_) => Self::Arrivals,
        }
    }

    fn default_scenario(self) -> Object {
        let link = match self {
            Self::Queue | Self::Lessons => queue::DEFAULT,
            Self::BirthDeath => birth_death::DEFAULT,
            Self::Chain => chain::DEFAULT,
            Self::Arrivals => arrivals::DEFAULT,
        };
        link::read(link).unwrap_or_default()
    }
}

/// The link to the list of lessons, which has no scenario of its own.
const LESSONS_LINK: &str = "view.tab=lessons";

#[derive(Clone, Copy)]
pub(crate) struct App {
    pub tab: Memo<Tab>,
    chosen: RwSignal<Tab>,
    documents: [Option<Document>; 5],
    /// A message about a link or a file.
    pub notice: RwSignal<Option<String>>,
    /// Whether a slider has moved since the address last looked.
    pub slid: StoredValue<bool>,
}

pub(crate) fn use_app() -> App {
    expect_context()
}

impl App {
    pub(super) fn new() -> Self {
        let chosen = RwSignal::new(Tab::Queue);
        let documents = Tab::ALL.map(|tab| Document::new(tab.default_scenario()).ok());
        Self {
            tab: Memo::new(move |_| chosen.get()),
            chosen,
            documents,
            notice: RwSignal::new(None),
            slid: StoredValue::new(false),
        }
    }

    pub fn document(self, tab: Tab) -> Option<Document> {
        self.documents[tab as usize]
    }

    pub fn current(self) -> Option<Document> {
        self.document(self.tab.get())
    }

    /// Goes to a tab. Presenting carries over, since it belongs to the room and not to the model.
    pub fn show(self, tab: Tab) {
        let presenting = untrack(|| self.current()?.view("present"));
        self.document(tab).inspect(|document| document.set_view("present", presenting.as_deref()));
        self.switch_to(tab);
    }

    fn switch_to(self, tab: Tab) {
        expect_change();
        self.notice.set(None);
        self.chosen.set(tab);
    }

    /// Opens a scenario, with any view and pins that it holds, in its own tab. If it is not valid, nothing changes.
    /// An object with no scenario in it opens the default queue.
    pub fn open(self, object: Object) -> Result<()> {
        let mut sheet = Sheet::split(object)?;
        if sheet.scenario.is_empty() {
            if sheet.view.get("tab").is_some_and(|tab| tab == "lessons") {
                self.switch_to(Tab::Lessons);
                return Ok(());
            }
            sheet.scenario = Tab::Queue.default_scenario();
        }
        let scenario = Scenario::read(&sheet.scenario)?;
        self.load(sheet, scenario);
        Ok(())
    }

    pub(super) fn load(self, sheet: Sheet, scenario: Scenario) {
        let tab = Tab::of(&scenario.model);
        if let Some(document) = self.document(tab) {
            document.load(sheet, scenario);
        }
        self.switch_to(tab);
    }

    /// The fragment of a link to what is on show; `None` if the model is too large for one.
    pub fn fragment(self) -> Option<String> {
        if self.tab.get() == Tab::Lessons { Some(LESSONS_LINK.to_owned()) } else { self.current()?.fragment() }
    }
}
