//! What was understood of the file, and the ways to correct it.

use formats::input::log::{Account, Role, Topic};
use leptos::prelude::*;
use models::message::quoted;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use super::session::Session;
use super::sources::OpenButtons;
use crate::ui::watch;
use crate::ui::widgets::Select;

/// The screen of a file that was refused, or that raises a question.
#[component]
pub(super) fn Halted(session: Session) -> impl IntoView {
    let name = move || session.wanted().map(|input| quoted(&input.name)).unwrap_or_default();
    let question = move || {
        let Account { question, question_text, .. } = session.account();
        let question = question?;
        let buttons = question.options.into_iter().map(|option| {
            let (topic, caption) = (question.topic.clone(), option.clone());
            let answer =
                move |_| session.change(&topic.about().0, |options| options.answer(topic.clone(), option.clone()));
            view! { <button type="button" class="primary" on:click=answer>{caption}</button> }
        });
        Some(view! {
            <p class="caution" role="alert">{question_text}</p>
            <div class="buttons answers">{buttons.collect_view()}</div>
        })
    };
    let back = move || if session.shown.read().is_some() { "Back to the last result" } else { "Back" };
    let is_refused = Memo::new(move |_| session.refusal().is_some());
    view! {
        <section class="log-page halted" aria-label="What was understood" tabindex="0">
            <h2>{name}{move || if is_refused.get() { " gives no model yet" } else { " raises a question" }}</h2>
            {move || session.refusal().filter(|_| !session.is_reading()).map(|why| view! { <p class="fault" role="alert">{why}</p> })}
            {question}
            <div class="buttons">
                <button type="button" on:click=move |_| session.cancel()>{back}</button>
                <OpenButtons session />
            </div>
            <Understood session />
        </section>
    }
}

/// Each list outlasts the readings, so that it keeps the focus.
#[component]
pub(super) fn Understood(session: Session) -> impl IntoView {
    let account = Memo::new(move |_| session.account());
    let topics = move || account.read().choices.iter().map(|choice| choice.topic.clone()).collect::<Vec<_>>();
    let items = |texts: Vec<String>| texts.into_iter().map(|text| view! { <li>{text}</li> }).collect_view();
    let left_out = move || items(account.read().left_out.iter().map(|left_out| left_out.sentence()).collect());
    let notes = move || {
        let fit = session.fit().filter(|_| !session.is_halted());
        items(account.read().notes.iter().chain(fit.iter().flat_map(|fit| &fit.notes)).cloned().collect())
    };
    watch(move || {
        let name = session.last_used.write_value().take()?;
        document().get_elements_by_name(&name).get(0)?.dyn_into::<HtmlElement>().ok()?.focus().ok()
    });
    view! {
        <div class="understood" class:stale=move || session.is_reading()>
            <div class="guesses">
                <For each=topics key=Topic::clone children=move |topic| choice(session, account, topic) />
            </div>
            <ul class="left-out">{left_out}</ul>
            <ul>{notes}</ul>
            <div class="columns" style:--rows=move || (account.read().preview.rows.len() + 1).to_string()>
                <For each=move || 0..account.read().preview.columns.len() key=|index| *index
                    children=move |index| column(session, account, index) />
            </div>
        </div>
    }
}

fn choice(session: Session, account: Memo<Account>, topic: Topic) -> impl IntoView {
    let (name, label) = topic.about();
    let topic = StoredValue::new(topic);
    let choice = move || account.read().choices.iter().find(|choice| choice.topic == *topic.read_value()).cloned();
    let options =
        move || choice().into_iter().flat_map(|choice| choice.options).map(|option| (option.clone(), option)).collect();
    let value = move || choice().map(|choice| choice.taken).unwrap_or_default();
    let answer =
        move |option| session.change(&topic.get_value().about().0, |options| options.answer(topic.get_value(), option));
    let caption = label.clone();
    view! {
        <label>{caption}<Select name label options=Signal::derive(options) value=Signal::derive(value) on_change=answer /></label>
    }
}

/// A column's first cells under its role. Columns wrap, so that nothing scrolls sideways.
fn column(session: Session, account: Memo<Account>, index: usize) -> impl IntoView {
    let column = move || account.read().preview.columns.get(index).cloned();
    let role = move || column()?.role;
    let roles = Role::ALL.map(|role| (role.key().to_owned(), role.caption().to_owned()));
    let options: Vec<_> = [(String::new(), "Not used".to_owned())].into_iter().chain(roles).collect();
    let name = move || format!("column-{}", index + 1);
    let assign = move |key: String| session.change(&name(), |options| options.assign(index, Role::from_key(&key)));
    let cells = move || {
        let rows = account.get().preview.rows.into_iter().filter_map(|row| {
            let cell = row.cells.into_iter().nth(index)?;
            let reading = match &row.left_out {
                Some(_) => (index == 0).then(|| "left out".to_owned()),
                None => cell.understood.filter(|understood| *understood != cell.text),
            };
            Some(view! {
                <p class:dropped=row.left_out.is_some() title=row.left_out.clone()>
                    <small class="line">{row.line}</small><span>{cell.text}</span><small>{reading}</small>
                </p>
            })
        });
        rows.collect_view()
    };
    view! {
        <div class="column" class:unused=move || role().is_none()>
            <label>
                <b>{move || column().map(|column| column.heading)}</b>
                <Select name=name() label=format!("Role of column {}", index + 1) options on_change=assign
                    value=Signal::derive(move || role().map_or("", Role::key).to_owned()) />
            </label>
            {cells}
        </div>
    }
}
