//! The fields in which a lesson is written.

use figures::lessons::{Limit, ListNames, Made, Name};
use leptos::html::Textarea;
use leptos::prelude::*;
use models::message::grouped;

use crate::ui::compute::use_task;
use crate::ui::tabs::lessons::on_page;

/// Text past the limit is kept, so that a long paste can be cut down by hand.
#[component]
pub(super) fn Text(
    draft: RwSignal<Made>,
    label: &'static str,
    limit: Limit,
    part: fn(&mut Made) -> &mut String,
    rows: u8,
    #[prop(optional)] node: NodeRef<Textarea>,
) -> impl IntoView {
    let text = Memo::new(move |_| std::mem::take(part(&mut draft.get())));
    let length = move || text.read().chars().count();
    let fault = Memo::new(move |_| limit.check(&text.read()));
    view! {
        <label class="written">
            <span>{label}</span>
            <small>{move || format!("{} of {} characters", grouped(length() as u64), grouped(limit.most as u64))}</small>
            <textarea node_ref=node name=format!("lesson-{}", limit.key) rows=rows dir="auto" aria-label=label prop:value=text
                aria-invalid=move || fault.read().is_some().to_string()
                on:input=move |event| draft.update(|draft| *part(draft) = event_target_value(&event)) />
        </label>
        {move || fault.get().map(|fault| view! { <p class="fault" role="alert">{fault.message().to_owned()}</p> })}
    }
}

#[component]
pub(super) fn Choices(draft: RwSignal<Made>) -> impl IntoView {
    let count = Memo::new(move |_| draft.read().choices.len());
    let focus = |number: usize| {
        request_animation_frame(move || {
            _ = on_page(&format!("[name=lesson-choice{number}]")).map(|field| field.focus())
        });
    };
    let row = move |index: usize| {
        let (number, text) =
            (index + 1, Memo::new(move |_| draft.read().choices.get(index).cloned().unwrap_or_default()));
        let fault = Memo::new(move |_| Limit::CHOICE.check(&text.read()));
        let write = move |event| {
            draft.update(|draft| _ = draft.choices.get_mut(index).map(|choice| *choice = event_target_value(&event)));
        };
        let remove = move |_| {
            draft.update(|draft| draft.remove_choice(index));
            focus(index.max(1));
        };
        view! {
            <div class="option">
                <label>
                    <input type="radio" name="lesson-answer" aria-label=format!("Choice {number} is right")
                        prop:checked=move || draft.read().answer == Some(index)
                        on:change=move |_| draft.update(|draft| draft.answer = Some(index)) />
                </label>
                <input type="text" name=format!("lesson-choice{number}") aria-label=format!("Choice {number}") dir="auto"
                    aria-invalid=move || fault.read().is_some().to_string() prop:value=text on:input=write />
                <button type="button" class="icon remove" aria-label=format!("Remove choice {number}")
                    disabled=move || count.get() == 2 on:click=remove />
            </div>
            {move || fault.get().map(|fault| view! { <p class="fault" role="alert">{fault.message().to_owned()}</p> })}
        }
    };
    let add = move |_| {
        draft.update(|draft| draft.choices.push(String::new()));
        focus(count.get_untracked());
    };
    let limits = format!("up to {}, of {} characters each", Made::MAX_CHOICES, Limit::CHOICE.most);
    view! {
        <fieldset>
            <legend>"Choices: mark the right one "<small>{limits}</small></legend>
            {move || (0..count.get()).map(row).collect_view()}
            <button type="button" disabled=move || count.get() == Made::MAX_CHOICES on:click=add>"Add a choice"</button>
        </fieldset>
    }
}

/// The numbers that the explanation can name. A click puts one at its caret.
#[component]
pub(super) fn Names(draft: RwSignal<Made>, setup: Memo<String>, explanation: NodeRef<Textarea>) -> impl IntoView {
    let names = use_task(move || Some(ListNames(setup.get())).filter(|task| !task.0.is_empty()));
    let is_first = RwSignal::new(false);
    let insert = move |formula: String| {
        let field = explanation.get_untracked()?;
        let caret = field.selection_start().ok()?? + formula.encode_utf16().count() as u32;
        field.set_range_text(&formula).ok()?;
        field.set_selection_range(caret, caret).ok()?;
        draft.update(|draft| draft.explanation = field.value());
        field.focus().ok()
    };
    let button = move |name: &Name| {
        let formula = name.formula(is_first.get());
        let (caption, about) = (formula.clone(), format!("{}: {}", name.meaning, name.value));
        view! { <button type="button" on:click=move |_| _ = insert(formula.clone())>{caption}" "<small>{about}</small></button> }
    };
    view! {
        <p class="hint">
            "A formula in braces becomes a number that follows the sliders, such as {2*L}; {%…} makes it a percentage. "
            "Type {{ or }} for a brace. Click to insert:"
        </p>
        <div class="names" role="group" aria-label="Numbers to insert">
            {move || names.get().map(|names| names.iter().map(button).collect_view())}
            {move || names.error().map(|error| error.message().to_owned())}
        </div>
        <label class="tick">
            <input type="checkbox" on:change=move |event| is_first.set(event_target_checked(&event)) />
            "Insert values from the start of the lesson"
        </label>
    }
}
