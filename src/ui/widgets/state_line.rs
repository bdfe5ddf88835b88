//! The state-transition diagram of a birth–death chain: a row of states, with gaps where it is long.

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
        (width / 2.0 + (place - (count - 1.0) / 2.0) * (width / count).min(1.6 * PITCH)).round()
    };
    let nodes = Memo::new(move |_| {
        row.read().iter().map(|state| state.map(|state| (state, node.run(state)))).collect::<Vec<_>>()
    });
    // Each arc: from where, to where, and at what rate.
    let arcs = move |up: bool| {
        let nodes = nodes.read();
        let arc = |place: usize| {
            let (_, node) = nodes[place]?;
            let (next, rate) = if up { (place + 1, node.up) } else { (place.checked_sub(1)?, node.down) };
            (next < nodes.len() && rate > 0.0).then(|| (x(place as f64), x(next as f64), rate))
        };
        (0..nodes.len()).filter_map(arc).collect::<Vec<_>>()
    };
    // Three layers of markup, which hold only numbers. A drag changes one row of rates, and lays out only that.
    let shapes = Memo::new(move |_| {
        let states = nodes.get().into_iter().enumerate().map(|(place, node)| state_markup(x(place as f64), node));
        let arrows = [true, false].into_iter().flat_map(arcs).map(|(from, to, _)| arrow_markup(from, to));
        states.chain(arrows).collect::<String>()
    });
    let [births, deaths] =
        [true, false].map(|up| Memo::new(move |_| arcs(up).into_iter().map(rate_markup).collect::<String>()));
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
        let rates = |(state, node): (usize, StateNode)| {
            format!(" From {state}: up {}, down {}.", format::brief(node.up), format::brief(node.down))
        };
        format!("State-transition diagram.{}", nodes.get().into_iter().flatten().map(rates).collect::<String>())
    };
    view! {
        <div class="state-line" node_ref=holder>
            <svg role="img" aria-label=spoken viewBox=move || format!("0 0 {} {HEIGHT}", width.get().max(1.0))>
                {[shapes, births, deaths].map(|markup| view! { <g inner_html=markup /> })}
                {move || token_x().map(|x| view! { <circle class="token" cx=x cy=MIDDLE r={RADIUS + 4.0} /> })}
            </svg>
        </div>
    }
}

fn state_markup(x: f64, node: Option<(usize, StateNode)>) -> String {
    let Some((state, node)) = node else { return format!(r#"<text class="gap" x="{x}" y="{MIDDLE}">⋯</text>"#) };
    let width = (2.0 * RADIUS).max(8.0 * state.to_string().len() as f64 + 6.0);
    let (left, top, height, colour) = (x - width / 2.0, MIDDLE - RADIUS, 2.0 * RADIUS, node.ink.css());
    format!(r#"<rect x="{left}" y="{top}" width="{width}" height="{height}" rx="{RADIUS}" color="{colour}"/>"#)
        + &format!(r#"<text x="{x}" y="{MIDDLE}">{state}</text>"#)
}

/// An arrow runs above the row going up, and below it going down.
fn arrow_markup(from: f64, to: f64) -> String {
    let side = (to - from).signum();
    let (start, end, y) = (from + side * 11.0, to - side * 12.0, MIDDLE - side * 14.0);
    let (middle, bend) = ((from + to) / 2.0, y - side * 16.0);
    let [tip_x, tip_y, back_x, back_y, across_x, across_y] =
        [end + side, y + side / 2.0, -5.5 * side, -6.5 * side, -3.0 * side, 6.0 * side];
    format!(r#"<path class="arc" d="M{start} {y}Q{middle} {bend} {end} {y}"/>"#)
        + &format!(r#"<path class="head" d="M{tip_x} {tip_y}l{back_x} {back_y}l{across_x} {across_y}z"/>"#)
}

fn rate_markup((from, to, rate): (f64, f64, f64)) -> String {
    let (x, y) = (((from + to) / 2.0) as i32, (MIDDLE - (to - from).signum() * 32.0) as i32);
    format!(r#"<text class="rate" x="{x}" y="{y}">{}</text>"#, format::trimmed(rate, 4))
}
