//! The stage shows all of a tab's plots, or one subject at full size, and is always on screen with the controls.

mod explorer;
mod figure;
mod picker;
mod reading;

pub(crate) use explorer::{Explorer, LessonCard};
pub(crate) use figure::Figure;
use leptos::prelude::*;
pub(crate) use reading::Reading;

use crate::ui::app::use_appearance;
use crate::ui::document::{Setting, use_document};

/// A screen with room for one figure opens on this one, or else on the first.
const USUAL_FIGURE: &str = "distribution";

/// A view that is built only while it is on show.
#[derive(Clone)]
pub(crate) struct Panel {
    key: &'static str,
    title: &'static str,
    content: ViewFn,
}

impl Panel {
    pub fn new<V: IntoView + 'static>(
        key: &'static str,
        title: &'static str,
        content: impl Fn() -> V + Send + Sync + 'static,
    ) -> Self {
        Self { key, title, content: ViewFn::from(move || content().into_any()) }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Subject {
    Overview,
    /// One of the tab's own figures, by its id.
    Figure(&'static str),
    /// By its key.
    Panel(&'static str),
    /// A figure within the open panel.
    PanelFigure(&'static str),
}

/// A figure that is in the page now.
#[derive(Clone, Copy)]
struct Listed {
    id: &'static str,
    title: Signal<String>,
    is_in_panel: bool,
}

impl Listed {
    fn subject(self) -> Subject {
        if self.is_in_panel { Subject::PanelFigure(self.id) } else { Subject::Figure(self.id) }
    }
}

/// The context of whatever a panel holds.
#[derive(Clone, Copy)]
struct InPanel;

/// The link holds the subject as `view.plot` and `view.panel`. With both, the plot has the stage.
#[derive(Clone, Copy)]
pub(crate) struct Stage {
    pub subject: Memo<Subject>,
    /// The panel that the link names, though a figure may have the stage.
    open_panel: Memo<Option<&'static str>>,
    plot: Setting,
    panel: Setting,
    figures: RwSignal<Vec<Listed>>,
    panels: RwSignal<Vec<Panel>>,
    usual: RwSignal<&'static str>,
}

pub(crate) fn use_stage() -> Stage {
    expect_context()
}

impl Stage {
    fn new(panels: Vec<Panel>) -> Self {
        let [plot, panel] = ["plot", "panel"].map(|key| use_document().setting(key, ""));
        let (figures, panels) = (RwSignal::new(Vec::<Listed>::new()), RwSignal::new(panels));
        let open_panel = Memo::new(move |_| panels.read().iter().map(|known| known.key).find(|key| panel.is(key)));
        let is_compact = use_appearance().is_compact;
        let usual = RwSignal::new(USUAL_FIGURE);
        let subject = Memo::new(move |_| {
            let figures = figures.read();
            let usual = || figures.iter().find(|figure| figure.id == usual.get()).or(figures.first());
            match (figures.iter().find(|figure| plot.is(figure.id)), open_panel.get()) {
                (Some(figure), _) => figure.subject(),
                (None, Some(key)) => Subject::Panel(key),
                (None, None) => usual().filter(|_| is_compact.get()).map_or(Subject::Overview, |one| one.subject()),
            }
        });
        Self { subject, open_panel, plot, panel, figures, panels, usual }
    }

    /// Has a screen with room for one figure show this one, where the link names no subject.
    pub fn prefer(self, id: Option<&'static str>) {
        self.usual.set(id.unwrap_or(USUAL_FIGURE));
    }

    pub fn show(self, subject: Subject) {
        let (plot, panel) = match subject {
            Subject::Overview => ("", ""),
            Subject::Figure(id) => (id, ""),
            Subject::Panel(key) => ("", key),
            Subject::PanelFigure(id) => (id, self.open_panel.get_untracked().unwrap_or_default()),
        };
        self.plot.set(plot);
        self.panel.set(panel);
    }

    /// Offers one more panel, first in the list, for as long as the calling view lasts.
    pub fn add_panel(self, panel: Panel) {
        let key = panel.key;
        self.panels.update(|panels| panels.insert(0, panel));
        on_cleanup(move || _ = self.panels.try_update(|panels| panels.retain(|panel| panel.key != key)));
    }

    /// Lists a figure for as long as the calling view lasts.
    fn add_figure(self, id: &'static str, title: Signal<String>) -> Listed {
        let listed = Listed { id, title, is_in_panel: use_context::<InPanel>().is_some() };
        self.figures.update(|figures| figures.push(listed));
        on_cleanup(move || {
            self.figures.try_update(|figures| figures.iter().position(|one| one.id == id).map(|at| figures.remove(at)));
        });
        listed
    }
}
