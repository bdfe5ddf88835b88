//! Numbers the user's gestures, so that a whole drag, or all that is typed in a field, is undone as one step.

use std::cell::RefCell;

use leptos::prelude::window;
use wasm_bindgen::prelude::*;
use web_sys::{Element, Event, KeyboardEvent};

use crate::ui::browser::now;

/// Moves of one slider that follow within this time, as by arrow keys, are one gesture.
const PAUSE_MS: f64 = 800.0;

#[derive(Default)]
struct Gesture {
    number: u32,
    /// The control that may carry it on.
    target: Option<Element>,
    is_pressed: bool,
    time: f64,
}

thread_local! {
    static GESTURE: RefCell<Gesture> = RefCell::default();
}

pub(super) fn current() -> u32 {
    GESTURE.with_borrow(|gesture| gesture.number)
}

/// Hears each event before the control does.
pub(crate) fn listen() {
    let hear = Closure::<dyn Fn(Event)>::new(|event| GESTURE.with_borrow_mut(|gesture| gesture.hear(&event)));
    let hear = hear.into_js_value();
    for name in ["pointerdown", "pointerup", "pointercancel", "click", "keydown", "input", "change"] {
        window().add_event_listener_with_callback_and_bool(name, hear.unchecked_ref(), true).ok();
    }
}

impl Gesture {
    fn hear(&mut self, event: &Event) {
        let (kind, target) = (event.type_(), event.target().and_then(|target| target.dyn_into::<Element>().ok()));
        let is = |selector: &str| target.as_ref().is_some_and(|target| target.matches(selector) == Ok(true));
        let key = event.dyn_ref().map(KeyboardEvent::key).unwrap_or_default();
        let is_text = is("input[type=text], textarea");
        let goes_on = match kind.as_str() {
            "pointerdown" | "click" => false,
            "pointerup" | "pointercancel" => true,
            _ if target != self.target => false,
            _ if is_text => true,
            "keydown" => key.starts_with("Arrow") && now() - self.time < PAUSE_MS,
            _ => is("input[type=range]") && (self.is_pressed || now() - self.time < PAUSE_MS),
        };
        if kind.starts_with("pointer") {
            self.is_pressed = kind == "pointerdown";
        }
        self.number += u32::from(!goes_on);
        self.time = now();
        let ends = kind == "click" || (is_text && (kind == "change" || key == "Enter"));
        self.target = target.filter(|_| !ends);
    }
}
