//! The theme, and the other things that decide how a plot is drawn.

use figures::plot::{Look, Palette};
use formats::scenario::settings;
use formats::scenario::settings::Theme;
use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsCast;

use super::App;
use crate::ui::browser::{Storage, mark_root, use_media};
use crate::ui::compute::expect_change;
use crate::ui::watch;

/// How much larger type and lines are when presenting.
const PRESENT_ZOOM: f64 = 1.5;
/// A phone, or a window at 200% zoom.
const COMPACT: &str = "(width < 900px) or (height < 520px)";

#[derive(Clone, Copy)]
pub(crate) struct Appearance {
    pub look: Memo<Look>,
    /// Device pixels to a CSS pixel.
    pub density: Memo<f64>,
    /// Whether a slider or a plot is being dragged.
    pub dragging: Memo<bool>,
    pub dark: Memo<bool>,
    pub printing: Memo<bool>,
    /// Whether the stage has room for only one figure.
    pub is_compact: Memo<bool>,
    chosen: RwSignal<Option<Theme>>,
    asked_to_print: RwSignal<bool>,
}

pub(crate) fn use_appearance() -> Appearance {
    expect_context()
}

impl Appearance {
    pub fn switch_theme(self) {
        let theme = if self.dark.get_untracked() { Theme::Light } else { Theme::Dark };
        expect_change();
        self.chosen.set(Some(theme));
        Storage::Local.set(settings::KEY, &settings::with_theme(Storage::Local.get(settings::KEY).as_deref(), theme));
    }

    /// Effects cannot run during `print()`, so the page is first given two frames to take its printed form.
    pub fn print(self) {
        self.asked_to_print.set(true);
        let print = move || {
            window().print().ok();
            // Where `print()` returns at once, `beforeprint` has taken over by then.
            set_timeout(move || self.asked_to_print.set(false), std::time::Duration::from_millis(500));
        };
        request_animation_frame(move || request_animation_frame(print));
    }
}

pub(super) fn provide(app: App) {
    let chosen = RwSignal::new(Storage::Local.get(settings::KEY).and_then(|text| settings::theme(&text)));
    let (prefers_dark, on_paper) = (use_media("(prefers-color-scheme: dark)"), use_media("print"));
    let (asked_to_print, about_to_print) = (RwSignal::new(false), RwSignal::new(false));
    window_event_listener(ev::beforeprint, move |_| about_to_print.set(true));
    window_event_listener(ev::afterprint, move |_| about_to_print.set(false));
    let printing = Memo::new(move |_| [on_paper.get(), asked_to_print.get(), about_to_print.get()].contains(&true));
    let dark =
        Memo::new(move |_| chosen.get().map_or(prefers_dark.get(), |theme| theme == Theme::Dark) && !printing.get());
    let is_small = use_media(COMPACT);
    let is_compact = Memo::new(move |_| is_small.get() && !printing.get() && app.embedded_controls().is_none());
    let look = Memo::new(move |_| Look {
        palette: if dark.get() { &Palette::DARK } else { &Palette::LIGHT },
        zoom: if app.is_presenting() && !is_compact.get() { PRESENT_ZOOM } else { 1.0 },
    });
    watch(move || mark_root("data-compact", is_compact.get().then_some("")));
    watch(move || {
        mark_root("data-theme", Some(if dark.get() { "dark" } else { "light" }));
        mark_root("style", Some(&look.get().palette.css_variables()));
    });

    // Each density has its own query, which stops matching when the window is zoomed or moved to another screen.
    let density = Memo::new(move |_| {
        let density = window().device_pixel_ratio();
        use_media(&format!("(resolution: {density}dppx)")).track();
        density.max(1.0)
    });

    let pressed = RwSignal::new(false);
    window_event_listener(ev::pointerdown, move |event| {
        let target = event.target().and_then(|target| target.dyn_into::<web_sys::Element>().ok());
        pressed.set(target.is_some_and(|target| target.matches("input[type=range], canvas.pickable") == Ok(true)));
    });
    window_event_listener(ev::pointerup, move |_| pressed.set(false));
    window_event_listener(ev::pointercancel, move |_| pressed.set(false));
    provide_context(Appearance {
        look,
        density,
        dragging: Memo::new(move |_| pressed.get()),
        dark,
        printing,
        is_compact,
        chosen,
        asked_to_print,
    });
}
