//! The Rewards panel: what each state earns, the discount, and what they come to.

use figures::chain::{RewardsTask, short};
use figures::{Table, format};
use formats::scenario::chain::draft::MAX_EDITED;
use formats::scenario::chain::rewards;
use formats::scenario::link;
use leptos::prelude::*;

use super::ChainContext;
use super::answer::{AnswerPanel, save, table};
use super::ends::StartChoice;
use crate::ui::compute::use_task;
use crate::ui::document::use_document;
use crate::ui::widgets::{Field, Verdict};

/// Each state's reward as it was written; empty if there are none.
type Written = Memo<Vec<String>>;

pub(super) fn rewards(chain_tab: ChainContext) -> impl IntoView {
    let (document, editor) = (use_document(), chain_tab.editor);
    let answer = use_task(move || {
        let mut origin = chain_tab.origin();
        origin.chain.rewards = document.scenario().model.chain()?.rewards.clone();
        Some(RewardsTask(origin))
    });
    let size = Memo::new(move |_| chain_tab.chain.read().size());
    let written = Memo::new(move |_| {
        // A conversion leaves more digits than a field can show.
        let text =
            |item: &serde_json::Value| item.as_f64().map_or_else(|| link::text_of(item), |x| format::typed(x, 8));
        rewards::written(&document.object(), size.get()).iter().flatten().map(text).collect()
    });
    let discount = Signal::derive(move || document.object().get("discount").map(link::text_of).unwrap_or_default());
    let type_discount = move |text: String| {
        Verdict::from(editor.edit_rewards(|object, _| {
            rewards::set_discount(object, &text);
            Ok(())
        }))
    };
    let per = move || match (chain_tab.parameters.among_probabilities.get(), document.unit()) {
        _ if rewards::unit_in(&discount.get().into()).is_some() => "",
        (true, _) => "a step",
        (false, unit) => format::per(unit),
    };
    let results = Memo::new(move |_| answer.get()?.tables.first().cloned());
    let is_small = Memo::new(move |_| size.get() <= MAX_EDITED);
    let tables = move || {
        move || match is_small.get() {
            true => untrack(|| by_state(chain_tab, written, results)).into_any(),
            false => (move || results.get().map(table)).into_any(),
        }
    };
    let list = move || {
        let commit = move |text: String| {
            Verdict::from(editor.edit_rewards(|object, size| rewards::set_all(object, size, &text)))
        };
        let wanted = Signal::derive(move || format!("Paste {} numbers", format::whole(size.get())));
        view! {
            <label class="whole">"Rewards"
                <Field name="reward" label="Rewards" text=Signal::derive(move || written.read().join("; "))
                    on_commit=commit placeholder=wanted />
            </label>
        }
    };
    view! {
        <AnswerPanel chain_tab answer key="reward" plot=("rewards", "What it earns") tables>
            <StartChoice chain_tab />
            <label>"with a discount of"
                <Field name="discount" label="Discount" text=discount on_commit=type_discount placeholder="0%".to_owned() />
                {per}
            </label>
            {move || (!is_small.get()).then(|| untrack(list))}
        </AnswerPanel>
    }
}

/// The results' table, with a field in place of each reward. Its rows stay while their numbers change.
fn by_state(chain_tab: ChainContext, written: Written, results: Memo<Option<Table>>) -> impl IntoView {
    let labels = Memo::new(move |_| chain_tab.chain.read().labels.clone());
    let heading = move |column: usize| {
        let text = move || results.read().as_ref()?.headings.get(column).cloned();
        view! { <th scope="col">{text}</th> }
    };
    let row = move |(state, label): (usize, String)| {
        let result = move |column: usize| {
            let text = move || Some(results.read().as_ref()?.rows.get(state)?.get(column)?.text());
            view! { <td>{text}</td> }
        };
        let text = Signal::derive(move || written.read().get(state).cloned().unwrap_or_default());
        let commit = move |text: String| {
            Verdict::from(chain_tab.editor.edit_rewards(|object, size| rewards::set_one(object, size, state, &text)))
        };
        let is_start = move || (chain_tab.start.read().get(state) == Some(&1.0)).then_some("true");
        view! {
            <tr aria-current=is_start>
                <th scope="row">{short(&label)}</th>
                <td class="words">
                    <Field name=format!("reward-{state}") label=format!("Reward in {}", short(&label)) text
                        on_commit=commit placeholder="0".to_owned() />
                </td>
                {[2, 3].map(result)}
            </tr>
        }
    };
    view! {
        <div class="tabular earning">
            <table class="numbers">
                <thead><tr>{[0, 1, 2, 3].map(heading)}</tr></thead>
                <tbody>{move || labels.get().into_iter().enumerate().map(row).collect_view()}</tbody>
            </table>
            <p class="hint">
                "A whole list can be pasted into any field."
                <button type="button" on:click=move |_| _ = results.get_untracked().inspect(save)>"Save CSV"</button>
            </p>
        </div>
    }
}
