//! The page's state, which widgets and tabs share: a document for each tab, the address, stored work and the theme.

mod address;
mod appearance;
mod navigation;
mod source;
mod state;
mod storage;
mod stored_matrix;
mod tab;

pub(crate) use address::{begins_with_plain_queue, with_fragment};
pub(crate) use appearance::use_appearance;
pub(crate) use source::Source;
pub(crate) use state::{App, Notice, use_app};
pub(crate) use tab::{Page, Tab};

use crate::ui::compute::{Entry, entry};

pub(crate) const TASKS: &[Entry] = &[entry::<Source>()];

/// Opens what the address and the browser's storage hold, and provides the state to every view.
pub(crate) fn provide() -> App {
    let app = App::new();
    leptos::prelude::provide_context(app);
    address::follow(app);
    appearance::provide(app);
    app
}
