//! The typed limits of a target, and costs.

use figures::format;
use formats::input::amount::Amount;
use formats::input::target::{read_service_target, typed_limit};
use formats::input::{Parsed, rate};
use leptos::prelude::*;
use models::unit::Unit;

use crate::ui::document::{Document, Setting, use_document};
use crate::ui::widgets::{Field, Verdict};

/// A number that the user types, kept in the link as it was typed.
#[derive(Clone, Copy)]
pub(crate) struct LimitInput {
    document: Document,
    key: &'static str,
    setting: Setting,
    default: &'static str,
    amount: Amount,
}

impl LimitInput {
    pub fn new((key, default): (&'static str, &'static str), amount: Amount) -> Self {
        let document = use_document();
        Self { document, key, setting: document.setting(key, default), default, amount }
    }

    /// The default stands in for text from a link that cannot be read.
    fn text(self) -> String {
        let text = self.setting.get();
        if self.amount.read(&text, self.document.unit()).is_ok() { text } else { self.default.into() }
    }

    pub fn value(self) -> f64 {
        self.amount.read(&self.text(), self.document.unit()).unwrap_or_default()
    }

    fn commit(self, text: &str) -> Parsed<()> {
        let text = match self.amount.is_percentage() {
            true => format::typed(typed_limit(text)?, 12),
            false => text.trim().to_owned(),
        };
        self.amount.read(&text, untrack(|| self.document.unit())).map(|_| self.setting.set(text))
    }

    /// Starts as `other` was typed, unless it has been typed itself.
    pub(super) fn start_from(self, other: Self) {
        let [own, other] = [self, other].map(|input| untrack(|| input.document.view(input.key)));
        other.filter(|_| own.is_none()).into_iter().for_each(|text| self.setting.set(text));
    }

    pub fn field(self, before: &'static str, label: &'static str) -> impl IntoView {
        self.field_of(before, label, Signal::derive(move || self.text()), move |text| self.commit(&text))
    }

    fn field_of(
        self,
        before: &'static str,
        label: &'static str,
        text: Signal<String>,
        commit: impl Fn(String) -> Parsed<()> + Send + Sync + 'static,
    ) -> impl IntoView {
        let suffix = move || match self.amount {
            amount if amount.is_percentage() => "%",
            Amount::Time if rate::unit_in(&text.get()).is_none() => self.document.unit().map_or("", Unit::symbol),
            _ => "",
        };
        // A conversion leaves more digits than the field can show.
        let shown =
            Signal::derive(move || text.with(|text| text.parse().map_or(text.clone(), |x| format::typed(x, 6))));
        view! {
            <span>{before}</span>
            <Field name=self.key label text=shown
                on_commit=move |typed: String| Verdict::from(commit(rate::in_unit_shown(&typed, &text.get_untracked()))) />
            <span>{suffix}</span>
        }
    }
}

/// The share to be served and the time to serve it in, which may be typed together, as `80/20`.
#[derive(Clone, Copy)]
pub(super) struct ServiceInputs {
    pub served: LimitInput,
    pub within: LimitInput,
}

impl ServiceInputs {
    /// The share, and the time as text.
    fn read(self) -> (f64, String) {
        match read_service_target(&self.served.setting.get(), self.served.document.unit()) {
            Ok(target) => (target.share, target.within.unwrap_or_else(|| self.within.text())),
            Err(_) => (self.served.value(), self.within.text()),
        }
    }

    /// The share and the time.
    pub fn values(self) -> (f64, f64) {
        let (share, within) = self.read();
        (share, Amount::Time.read(&within, self.within.document.unit()).unwrap_or_default())
    }

    fn set(self, share: f64, within: Option<String>) -> Parsed<()> {
        within.map_or(Ok(()), |time| self.within.commit(&time))?;
        // Without its sign, a percentage of 1 or less would be read back as a share.
        self.served.setting.set(format::typed(100.0 * share, 12) + if share <= 0.01 { "%" } else { "" });
        Ok(())
    }

    pub fn fields(self, before: &'static str) -> impl IntoView {
        let type_share = move |text: String| {
            let target = read_service_target(&text, untrack(|| self.served.document.unit()))?;
            self.set(target.share, target.within.or_else(|| Some(untrack(|| self.read()).1)))
        };
        let type_time = move |text: String| self.set(untrack(|| self.read()).0, Some(text));
        let share = Signal::derive(move || format::typed(100.0 * self.read().0, 12));
        (
            self.served.field_of(before, "Share served", share, type_share),
            self.within.field_of("within", "Time to be served", Signal::derive(move || self.read().1), type_time),
        )
    }
}
