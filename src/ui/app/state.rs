//! The page's whole state: a document for each tab, and which tab is open.

use figures::lessons;
use formats::scenario::fields::Object;
use formats::scenario::sheet::Sheet;
use formats::scenario::{Scenario, link};
use leptos::prelude::*;
use numerics::deferred;
use numerics::error::Result;

use super::{Page, Tab};
use crate::ui::compute::expect_change;
use crate::ui::document::Document;
use crate::ui::loading::when_loaded;

/// The link to the list of lessons, which has no scenario of its own.
const LESSONS_LINK: &str = "view.tab=lessons";

/// What became of a link, a file or stored work.
#[derive(Clone)]
pub(crate) enum Notice {
    Refusal(String),
    /// It holds for as long as the link is in the address.
    BrokenLink(String),
    Remark(String),
    /// The page has opened on the user's last model.
    Restored,
}

/// What has been written to the address, and what is due.
#[derive(Default)]
pub(super) struct Address {
    /// The write that is due.
    pub timer: Option<TimeoutHandle>,
    pub changed_at: Option<f64>,
    /// The fragment of the model that the entry began with. The address is left as typed until the model changes.
    pub opened: Option<Option<String>>,
    /// The entry's state and fragment when last seen, since the browser announces one move twice.
    pub seen: Option<(Option<String>, String)>,
}

#[derive(Clone, Copy)]
pub(crate) struct App {
    pub page: Memo<Page>,
    chosen: RwSignal<Page>,
    /// For each tab, its own and its lessons'. A tab has none until its model can be read.
    documents: StoredValue<[[Option<Document>; 2]; Tab::ALL.len()]>,
    /// The tab whose own model was last on show.
    pub(super) last_tab: StoredValue<Tab>,
    pub is_making_lesson: RwSignal<bool>,
    /// Fires at Start afresh, for what a tab keeps outside its document.
    pub fresh_start: Trigger,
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
        let documents = StoredValue::new([[None; 2]; Tab::ALL.len()]);
        let create_missing = move || {
            for tab in Tab::ALL.into_iter().filter(|&tab| documents.read_value()[tab as usize][0].is_none()) {
                documents.write_value()[tab as usize] = [(); 2].map(|()| Document::new(tab.default_sheet()).ok());
            }
        };
        create_missing();
        let owner = Owner::current().unwrap_or_default();
        when_loaded(move || owner.with(create_missing));
        Self {
            page: Memo::new(move |_| chosen.get()),
            chosen,
            documents,
            last_tab: StoredValue::new(Tab::Queue),
            is_making_lesson: RwSignal::new(false),
            fresh_start: Trigger::new(),
            notice: RwSignal::new(None),
            slid: StoredValue::new(false),
            address: StoredValue::default(),
        }
    }

    pub fn document(self, page: impl Into<Page>) -> Option<Document> {
        let page = page.into();
        self.documents.read_value()[page.tab as usize][usize::from(page.is_lesson)]
    }

    pub fn all_documents(self) -> impl Iterator<Item = Document> {
        self.documents.get_value().into_iter().flatten().flatten()
    }

    pub fn current(self) -> Option<Document> {
        self.document(self.page.get())
    }

    /// Whether a tab holds anything but its default model.
    pub(super) fn has_work(self, tab: Tab) -> bool {
        let differs = |document: Document| {
            *document.object() != tab.default_sheet().scenario
                || !document.pins().is_empty()
                || document.unfinished().is_some()
        };
        untrack(|| self.document(tab).is_some_and(differs))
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
        self.is_making_lesson.set(false);
        if !page.is_lesson && Tab::MODELS.contains(&page.tab) {
            self.last_tab.set_value(page.tab);
        }
        self.chosen.set(page);
    }

    /// Opens what a link holds. One with no scenario opens the default queue, and an empty one the user's own.
    pub(super) fn open_link(self, object: Object, origin: u32) -> Result<()> {
        let mut sheet = Sheet::split(object)?;
        if sheet == Sheet::default() {
            self.switch_to(Tab::Queue.into());
        } else if sheet.scenario.is_empty() && sheet.view.get("tab").is_some_and(|tab| tab == "lessons") {
            self.switch_to(Tab::Lessons.into());
        } else if sheet.scenario.is_empty() && sheet.view.get("tab").is_some_and(|tab| tab == "log") {
            self.put_log(sheet.view, origin);
        } else {
            if sheet.scenario.is_empty() {
                _ = complete_lesson(&mut sheet);
            }
            if sheet.scenario.is_empty() {
                sheet.scenario = Tab::Queue.default_sheet().scenario;
            }
            let scenario = Scenario::read(&sheet.scenario)?;
            self.put_borrowed(sheet, scenario, origin);
        }
        Ok(())
    }

    /// Shows the Log tab with these settings.
    pub(super) fn put_log(self, mut view: Object, origin: u32) {
        view.shift_remove("tab");
        self.document(Tab::Log).inspect(|document| document.load_view(view, origin));
        self.switch_to(Tab::Log.into());
    }

    /// A link or an example is not stored for later visits until the user changes it.
    pub(super) fn put_borrowed(self, sheet: Sheet, scenario: Scenario, origin: u32) {
        self.put(sheet, scenario, origin).inspect(|document| document.is_own.set_value(false));
    }

    pub(super) fn put(self, mut sheet: Sheet, scenario: Scenario, origin: u32) -> Option<Document> {
        let is_lesson = sheet.view.get("lesson").is_some_and(|id| id != "") && complete_lesson(&mut sheet).is_ok();
        let page = Page { tab: Tab::of(&scenario.model), is_lesson };
        let document = self.document(page)?;
        document.load(sheet, scenario, origin);
        if is_lesson {
            document.forget_history();
        }
        self.switch_to(page);
        Some(document)
    }

    pub fn refuse(self, message: String) {
        self.notice.set(Some(Notice::Refusal(message)));
    }

    pub fn remark(self, message: String) {
        self.notice.set(Some(Notice::Remark(message)));
    }

    pub fn is_presenting(self) -> bool {
        self.current().and_then(|document| document.view("present")).is_some_and(|value| value != "off")
    }

    pub fn set_presenting(self, on: bool) {
        untrack(|| self.current()).inspect(|document| document.set_view("present", on.then_some("on")));
    }

    /// The names of the controls that an embedded page shows; `None` if the page is whole.
    pub fn embedded_controls(self) -> Option<Vec<String>> {
        Some(self.current()?.view("embed")?.split(',').map(|name| name.trim().to_owned()).collect())
    }

    /// What Save and Share hand out. On the Log tab that is the fitted model, if there is one.
    pub fn sheet(self) -> Option<Sheet> {
        let sheet = self.current()?.sheet();
        match self.page.get().tab {
            Tab::Log => (!sheet.scenario.is_empty()).then(|| Sheet { view: Object::new(), ..sheet }),
            _ => Some(sheet),
        }
    }

    /// The fragment of a link to what is on show; `None` if the model is too large for one.
    pub fn fragment(self) -> Option<String> {
        match self.page.get().tab {
            Tab::Lessons => Some(LESSONS_LINK.to_owned()),
            // Nothing from a log reaches the address, not even its model.
            Tab::Log => {
                let mut view = Object::from_iter([("tab".to_owned(), "log".into())]);
                view.extend(self.current()?.view_settings());
                link::write(&Sheet { view, ..Sheet::default() }.joined())
            }
            _ => self.current()?.fragment(),
        }
    }
}

deferred!(
    fn complete_lesson(sheet: &mut Sheet) -> Result<()> {
        lessons::complete(sheet);
        Ok(())
    }
);
