//! The result in words.

use leptos::prelude::*;
use solvers::report::Method;

use crate::ui::widgets::MethodTag;

#[derive(Clone, Copy, Default)]
pub(crate) struct Reading {
    pub sentence: Signal<Option<String>>,
    /// How it was found, and what else should be known.
    pub remarks: Signal<Option<String>>,
    pub method: Signal<Option<Method>>,
    pub is_stale: Signal<bool>,
    pub is_unstable: Signal<bool>,
}

impl Reading {
    pub(super) fn sentence(self) -> impl IntoView {
        let text = Memo::new(move |_| self.sentence.get());
        view! { <p class="sentence" class:stale=self.is_stale class:unstable=self.is_unstable>{text}</p> }
    }

    /// Where the remarks are out of sight: the sentence's method, unless it is exact.
    pub(super) fn caveat(self) -> impl IntoView {
        view! { <MethodTag method=Signal::derive(move || self.method.get().filter(|method| *method != Method::Exact)) /> }
    }

    pub(super) fn remarks(self) -> impl IntoView {
        let text = Memo::new(move |_| self.remarks.get());
        view! {
            <p class="remarks" class:stale=self.is_stale class:unstable=self.is_unstable>
                <MethodTag method=self.method />{text}
            </p>
        }
    }
}
