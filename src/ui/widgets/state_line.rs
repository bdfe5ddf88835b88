//! The state-transition diagram of a birth–death chain: a row of states, with gaps where it is long.

use std::fmt::Write;

use leptos::prelude::*;

use crate::figure::{Ink, format};
use crate::ui::browser::use_size;

const HEIGHT: f64 = 84.0;
const RADIUS: f64 = 15.0;
const MIDDLE: f64 = HEIGHT / 2.0;
/// The least distance between two states.
const PITCH: f64 = 78.0;

/// A state and the rates out of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct StateNode {
    pub up: f64,
    pub down: f64,
    pub ink: Ink,
}

/// The places of a row of at most `room`: states, and `None` for each run that is left out.
/// It shows the first states, the last, and those around each of `landmarks`.
fn places(last: Option<usize>, landmarks: &[usize], room: usize) -> Vec<Option<usize>> {
    let end = last.unwrap_or(usize::MAX);
    let row = |states: &[usize]| {
        let mut row = Vec::new();
        for (index, &state) in states.iter().enumerate() {
            row.push(Some(state));
            match states.get(index + 1).map_or(end.saturating_add(1), |&next| next) - state {
                1 => {}
                2 => row.push(Some(state + 1)),
                _ => row.push(None),
            }
        }
        row
    };
    let anchors: Vec<usize> = [0].into_iter().chain(last).chain(landmarks.iter().copied()).collect();
    let wishes = (0..room).flat_map(|reach| {
        anchors.iter().flat_map(move |&anchor| [anchor.saturating_add(reach), anchor.saturating_sub(reach)])
    });
    let mut states = Vec::new();
    for state in wishes.filter(|&state| state <= end) {
        if let Err(at) = states.binary_search(&state) {
            states.insert(at, state);
            if row(&states).len() > room {
                states.remove(at);
            }
        }
    }
    row(&states)
}

#[component]
pub(crate) fn StateLine(
    #[prop(into)] last: Signal<Option<usize>>,
    /// States worth showing, such as the one where the servers fill up.
    #[prop(into)]
    landmarks: Signal<Vec<usize>>,
    /// Reads the model, so it must track its signals.
    #[prop(into)]
    node: Callback<usize, StateNode>,
    /// Where a walking token is; between two states while it jumps.
    #[prop(optional, into)]
    token: MaybeProp<f64>,
) -> impl IntoView {
    let holder = NodeRef::<leptos::html::Div>::new();
    let size = use_size(move || holder.get().map(Into::into));
    let width = Memo::new(move |_| size.get().0 * HEIGHT / size.get().1.max(1.0));
    let row = Memo::new(move |_| places(last.get(), &landmarks.get(), ((width.get() / PITCH) as usize).clamp(4, 20)));
    let x = move |place: f64| {
        let (count, width) = (row.read().len() as f64, width.get());
        width / 2.0 + (place - (count - 1.0) / 2.0) * (width / count).min(1.6 * PITCH)
    };
    // Markup in one string is much cheaper to update during a drag than a hundred elements. It holds only numbers.
    let markup = move || {
        let (row, mut svg) = (row.get(), String::new());
        for (place, state) in row.iter().enumerate() {
            let here = x(place as f64);
            let Some(state) = *state else {
                _ = write!(svg, r#"<text class="gap" x="{here:.1}" y="{MIDDLE}">⋯</text>"#);
                continue;
            };
            let StateNode { up, down, ink } = node.run(state);
            let name = state.to_string();
            let half = RADIUS.max(4.0 * name.len() as f64 + 3.0);
            let (left, top, side) = (here - half, MIDDLE - RADIUS, 2.0 * RADIUS);
            _ = write!(
                svg,
                r#"<rect x="{left:.1}" y="{top}" width="{}" height="{side}" rx="{RADIUS}" color="{}"/>"#,
                2.0 * half,
                ink.css()
            );
            _ = write!(svg, r#"<text class="state" x="{here:.1}" y="{MIDDLE}">{name}</text>"#);
            if place + 1 < row.len() {
                arc(&mut svg, here, x(place as f64 + 1.0), up);
            }
            if place > 0 {
                arc(&mut svg, here, x(place as f64 - 1.0), down);
            }
        }
        svg
    };
    let token_x = move || {
        let at = token.get()?;
        let place = |state: f64| {
            row.read()
                .iter()
                .rposition(|shown| shown.is_some_and(|shown| shown as f64 <= state))
                .map(|place| place as f64 + if row.read()[place] == Some(state as usize) { 0.0 } else { 1.0 })
        };
        let (from, to) = (place(at.floor())?, place(at.ceil())?);
        Some(x(from + (to - from) * at.fract()))
    };
    let spoken = move || {
        let rates = |state: usize| {
            format!(
                "From {state}: up {}, down {}.",
                format::brief(node.run(state).up),
                format::brief(node.run(state).down)
            )
        };
        format!(
            "State-transition diagram. {}",
            row.get().into_iter().flatten().map(rates).collect::<Vec<_>>().join(" ")
        )
    };
    view! {
        <div class="state-line" node_ref=holder>
            <svg role="img" aria-label=spoken viewBox=move || format!("0 0 {} {HEIGHT}", width.get().max(1.0))>
                <g inner_html=markup />
                {move || token_x().map(|x| view! { <circle class="token" cx=x cy=MIDDLE r={RADIUS + 4.0} /> })}
            </svg>
        </div>
    }
}

/// An arrow with its rate: above the row going up, and below it going down.
fn arc(svg: &mut String, from: f64, to: f64, rate: f64) {
    if rate > 0.0 {
        let side = (to - from).signum();
        let (start, end, y, middle) = (from + side * 11.0, to - side * 12.0, MIDDLE - side * 14.0, (from + to) / 2.0);
        let (bend, label) = (y - side * 16.0, y - side * 18.0);
        _ = write!(svg, r#"<path class="arc" d="M{start:.1} {y}Q{middle:.1} {bend} {end:.1} {y}"/>"#);
        _ = write!(
            svg,
            r#"<path class="head" d="M{:.1} {}l{} {}l{} {}z"/>"#,
            end + side,
            y + side * 0.5,
            -side * 5.5,
            -side * 6.5,
            -side * 3.0,
            side * 6.0
        );
        _ = write!(svg, r#"<text class="rate" x="{middle:.1}" y="{label}">{}</text>"#, format::trimmed(rate, 4));
    }
}
