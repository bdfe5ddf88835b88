//! The fields that say what a queue or a day is staffed for. Each is a view setting, so all that show one agree.

mod input;

use figures::format;
use formats::input::amount::Amount;
pub(crate) use input::LimitInput;
use input::ServiceInputs;
use leptos::prelude::*;
use solvers::sizing::{GivingUp, Target};

use super::{Fold, Select};
use crate::ui::document::{Document, Setting, use_document};

/// The settings that are times, with their defaults.
const WAIT: (&str, &str) = ("max_wait", "0.1");
const ANSWER: (&str, &str) = ("max_answer", "0.1");
const WITHIN: (&str, &str) = ("within", "0.1");

const TARGETS: [(&str, &str); 5] = [
    ("wait", "the mean wait"),
    ("service", "the share answered in time"),
    ("answer", "the mean speed of answer"),
    ("block", "the share turned away"),
    ("abandon", "the share lost or giving up"),
];

const GIVING_UP: [(&str, &str); 3] =
    [("against", "count as late"), ("early", "are left out if within the time"), ("out", "are left out")];

/// The time that `target` uses, with its default, so that a change of unit can convert it.
pub(crate) fn target_default(target: &str) -> Option<(&'static str, &'static str)> {
    match target {
        "service" => Some(WITHIN),
        "answer" => Some(ANSWER),
        "block" | "abandon" => None,
        _ => Some(WAIT),
    }
}

/// Every reading is reactive.
#[derive(Clone, Copy)]
pub(crate) struct TargetInputs {
    pub kind: Setting,
    usual: &'static str,
    service: ServiceInputs,
    giving_up: Setting,
    wait: LimitInput,
    answer: LimitInput,
    blocked: LimitInput,
    abandoned: LimitInput,
    occupancy: LimitInput,
    shrinkage: LimitInput,
}

impl TargetInputs {
    /// `usual` is the kind of target that holds until another is chosen, such as `"service"`.
    pub fn new(usual: &'static str) -> Self {
        let document: Document = use_document();
        let [wait, answer, within] = [WAIT, ANSWER, WITHIN].map(|setting| LimitInput::new(setting, Amount::Time));
        let [served, blocked, abandoned] = [("min_served", "80"), ("max_block", "1"), ("max_abandon", "5")]
            .map(|setting| LimitInput::new(setting, Amount::Percentage));
        Self {
            kind: document.setting("target", usual),
            usual,
            service: ServiceInputs { served, within },
            giving_up: document.setting("giving_up", GIVING_UP[0].0),
            wait,
            answer,
            blocked,
            abandoned,
            occupancy: LimitInput::new(("max_occupancy", "100"), Amount::Occupancy),
            shrinkage: LimitInput::new(("shrinkage", "0"), Amount::Shrinkage),
        }
    }

    fn chosen(self) -> &'static str {
        TARGETS.iter().map(|target| target.0).find(|key| self.kind.is(key)).unwrap_or(self.usual)
    }

    pub fn target(self) -> Target {
        match self.chosen() {
            "service" => self.service(),
            "answer" => Target::AnswerSpeed(self.answer.value()),
            "block" => Target::Blocking(self.blocked.value()),
            "abandon" => Target::Abandonment(self.abandoned.value()),
            _ => Target::MeanWait(self.wait.value()),
        }
    }

    /// The share to be answered in time, whichever target is chosen.
    pub fn service(self) -> Target {
        let (share, time) = self.service.values();
        let giving_up = [GivingUp::CountsAgainst, GivingUp::LeftOutIfEarly, GivingUp::LeftOut][self.rule()];
        Target::ServedWithin { share, time, giving_up }
    }

    fn rule(self) -> usize {
        GIVING_UP.iter().position(|rule| self.giving_up.is(rule.0)).unwrap_or(0)
    }

    /// 1 for no cap.
    pub fn max_occupancy(self) -> f64 {
        self.occupancy.value()
    }

    pub fn shrinkage(self) -> f64 {
        self.shrinkage.value()
    }

    /// The choice of target and its limits, to end a sentence in a `.sizing-goal` row.
    pub fn fields(self) -> impl IntoView {
        let chosen = Memo::new(move |_| self.chosen());
        let limits = move || match chosen.get() {
            "service" => self.service_fields("is at least").into_any(),
            "answer" => self.answer.field("is at most", "Mean speed of answer").into_any(),
            "block" => self.blocked.field("is at most", "Share turned away").into_any(),
            "abandon" => self.abandoned.field("is at most", "Share who give up").into_any(),
            _ => self.wait.field("is at most", "Mean wait").into_any(),
        };
        let choose = move |key: String| {
            match key.as_str() {
                "answer" => self.answer.start_from(self.service.within),
                "wait" => self.wait.start_from(self.service.within),
                _ => {}
            }
            self.kind.set(key);
        };
        view! {
            <Select name="target" label="Target" options=options(&TARGETS)
                value=Signal::derive(move || chosen.get().to_owned()) on_change=choose />
            {limits}
        }
    }

    /// The share and the time alone, after the words `before`.
    pub fn service_fields(self, before: &'static str) -> impl IntoView {
        self.service.fields(before)
    }

    /// What planners add to a target, folded away until it is asked for or in use. Each signal says whether its
    /// field bears on the question.
    pub fn allowances(
        self,
        has_target: Signal<bool>,
        has_cap: Signal<bool>,
        has_roster: Signal<bool>,
    ) -> impl IntoView {
        let has_rule = Memo::new(move |_| has_target.get() && self.chosen() == "service");
        let (has_cap, has_roster) = (Memo::new(move |_| has_cap.get()), Memo::new(move |_| has_roster.get()));
        let status = Signal::derive(move || {
            let percent = |share: f64| format::typed(100.0 * share, 6);
            let (shrinkage, cap) = (self.shrinkage(), self.max_occupancy());
            let in_use = [
                (has_roster.get() && shrinkage > 0.0).then(|| format!("{}% shrinkage", percent(shrinkage))),
                (has_cap.get() && cap < 1.0).then(|| format!("occupancy up to {}%", percent(cap))),
                (has_rule.get() && self.rule() > 0).then(|| "some left out".to_owned()),
            ];
            in_use.into_iter().flatten().collect::<Vec<_>>().join(", ")
        });
        let roster = move || {
            let field = self.shrinkage.field("Shrinkage: people are away for", "Shrinkage");
            view! { <div class="sizing-goal" title="Breaks, training, leave and sickness, as a share of rostered time">{field}</div> }
        };
        let cap = move || {
            let field = self.occupancy.field("Occupancy: servers are busy at most", "Cap on occupancy");
            view! { <div class="sizing-goal" title="The share of their time spent serving. 100% is no cap.">{field}</div> }
        };
        let rule = move || {
            view! {
                <div class="sizing-goal">
                    <span>"Those who give up"</span>
                    <Select name="giving_up" label="Those who give up" options=options(&GIVING_UP)
                        value=Signal::derive(move || GIVING_UP[self.rule()].0.to_owned())
                        on_change=move |key| self.giving_up.set(key) />
                </div>
            }
        };
        view! {
            <div class="allowances" hidden=move || !(has_roster.get() || has_cap.get() || has_rule.get())>
                <Fold title="More for planners" status>
                    <div class="allowance-fields">
                        {move || has_roster.get().then(roster)}
                        {move || has_cap.get().then(cap)}
                        {move || has_rule.get().then(rule)}
                    </div>
                </Fold>
            </div>
        }
    }
}

fn options(options: &[(&str, &str)]) -> Vec<(String, String)> {
    options.iter().map(|&(key, caption)| (key.to_owned(), caption.to_owned())).collect()
}
