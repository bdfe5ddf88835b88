//! One view setting of a document.

use std::str::FromStr;

use leptos::prelude::*;

use super::Document;

impl Document {
    /// A view setting, kept in the link as `view.KEY` whenever it differs from `default`.
    pub fn setting(self, key: &'static str, default: &'static str) -> Setting {
        Setting {
            document: self,
            key,
            default,
            text: Memo::new(move |_| self.view(key).unwrap_or_else(|| default.to_owned())),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Setting {
    document: Document,
    key: &'static str,
    default: &'static str,
    text: Memo<String>,
}

impl Setting {
    pub fn get(self) -> String {
        self.text.get()
    }

    pub fn is(self, text: &str) -> bool {
        *self.text.read() == text
    }

    /// For a switch, whose default is `"off"` or `"on"`.
    pub fn is_on(self) -> bool {
        ["on", "1", "true", "yes"].contains(&self.text.read().as_str())
    }

    /// The value, or the default's where the link holds something else.
    pub fn parsed<T: FromStr>(self) -> Option<T> {
        self.text.read().parse().or_else(|_| self.default.parse()).ok()
    }

    pub fn set(self, value: impl ToString) {
        self.document.set_view(self.key, Some(value.to_string()).filter(|text| text != self.default).as_deref());
    }

    pub fn switch(self, on: bool) {
        self.set(if on { "on" } else { "off" });
    }
}
