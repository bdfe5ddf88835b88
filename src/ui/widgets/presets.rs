//! A tab's list of examples, with the way back from them.

use formats::scenario::fields::Object;
use formats::scenario::link;
use formats::scenario::sheet::Sheet;
use leptos::prelude::*;

use super::Select;
use crate::ui::app::use_app;
use crate::ui::document::use_document;
use crate::ui::loading::busy_until_loaded;

const OWN_MODEL: &str = "Back to your own model";
/// What makes an example itself. It keeps its name while only its sliders move. A queue is all sliders, so it is
/// known by a view setting. A schedule is known by its demand too.
const STRUCTURE: [&str; 4] = ["model", "birth", "death", "matrix"];
const MARK: &str = "example";

/// Each example is a name and a link.
#[component]
pub(crate) fn Presets(
    presets: &'static [(&'static str, &'static str)],
    #[prop(default = "Choose an example…")] prompt: &'static str,
) -> impl IntoView {
    let (app, document) = (use_app(), use_document());
    let read = |preset: &(&str, &str)| link::read(preset.1).and_then(Sheet::split).unwrap_or_default();
    let sheets = StoredValue::new(presets.iter().map(read).collect::<Vec<_>>());
    let name_of = move |object: &Object, mark: Option<String>| {
        let is_same = |sheet: &Sheet| {
            sheet.view.get(MARK).map(link::text_of) == mark
                && STRUCTURE.iter().all(|&key| sheet.scenario.get(key) == object.get(key))
                && (!object.contains_key("period") || sheet.scenario.get("lambda") == object.get("lambda"))
        };
        sheets.read_value().iter().position(is_same).map(|index| presets[index].0)
    };
    let shown = Memo::new(move |_| name_of(&document.object(), document.view(MARK)));
    let is_own = move |object: &Object, view: &Object| name_of(object, view.get(MARK).map(link::text_of)).is_none();
    let options = Signal::derive(move || {
        let way_back = (shown.get().is_some() && document.has_had(is_own)).then_some(OWN_MODEL);
        let names = way_back.into_iter().chain(presets.iter().map(|preset| preset.0));
        let first = (String::new(), prompt.to_owned());
        [first].into_iter().chain(names.map(|name| (name.to_owned(), name.to_owned()))).collect()
    });
    let open = move |name: String| match presets.iter().position(|preset| preset.0 == name) {
        Some(index) => {
            let mut sheet = Sheet { pins: untrack(|| document.pins()), ..sheets.read_value()[index].clone() };
            // The open panel stays, unless the example has its own.
            if let Some(panel) = untrack(|| document.view("panel")) {
                sheet.view.entry("panel").or_insert(panel.into());
            }
            busy_until_loaded(move || _ = app.open(sheet.joined()));
        }
        None if name == OWN_MODEL => _ = document.return_to_model(is_own),
        None => document.set_view(MARK, None),
    };
    let value = Signal::derive(move || shown.get().unwrap_or_default().to_owned());
    view! { <Select name="preset" label="Example" options value on_change=open /> }
}
