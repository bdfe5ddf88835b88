//! The state-transition diagram of a birth–death chain: a row of states, with gaps where it is long.

use figures::{Ink, format};
use leptos::prelude::*;

use crate::ui::browser::{set_text, use_size};
use crate::ui::watch;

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
    let x = move |place: f64| centre(place, row.read().len(), width.get());
    let (drawing, labels) = (NodeRef::<leptos::svg::Svg>::new(), NodeRef::<leptos::html::Div>::new());
    let mut on_show = Picture::default();
    // A drag changes one row of rates, so only those labels are touched. They are HTML, which is laid out faster.
    watch(move || {
        let nodes = row.get().into_iter().map(|state| state.map(|state| (state, node.run(state))));
        let (picture, drawing, labels) =
            (Picture::of(&nodes.collect::<Vec<_>>(), width.get()), drawing.get()?, labels.get()?);
        if picture.plan != on_show.plan {
            drawing.first_element_child()?.set_inner_html(&picture.plan.shapes());
            labels.set_inner_html(&picture.plan.blank_labels());
            on_show.rates.clear();
        }
        let mut label = labels.first_element_child();
        for (place, rate) in picture.rates.iter().enumerate() {
            let element = label?;
            if on_show.rates.get(place) != Some(rate) {
                set_text(&element, rate);
            }
            label = element.next_element_sibling();
        }
        drawing.set_attribute("aria-label", &picture.spoken).ok();
        on_show = picture;
        Some(())
    });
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
    view! {
        <div class="state-line" node_ref=holder>
            <svg node_ref=drawing role="img" viewBox=move || format!("0 0 {} {HEIGHT}", width.get().max(1.0))>
                <g />
                {move || token_x().map(|x| view! { <circle class="token" cx=x cy=MIDDLE r={RADIUS + 4.0} /> })}
            </svg>
            <div class="rates" node_ref=labels aria-hidden="true" />
        </div>
    }
}

fn centre(place: f64, count: usize, width: f64) -> f64 {
    let count = count as f64;
    (width / 2.0 + (place - (count - 1.0) / 2.0) * (width / count).min(1.6 * PITCH)).round()
}

#[derive(Default)]
struct Picture {
    plan: Plan,
    /// One for each arc.
    rates: Vec<String>,
    spoken: String,
}

/// All but the rates. Its markup holds only numbers.
#[derive(Default, PartialEq)]
struct Plan {
    width: f64,
    /// Each place's x, with its state unless it is a gap.
    states: Vec<(f64, Option<(usize, Ink)>)>,
    /// From one x to another.
    arcs: Vec<(f64, f64)>,
}

impl Picture {
    fn of(nodes: &[Option<(usize, StateNode)>], width: f64) -> Self {
        let x = |place: usize| centre(place as f64, nodes.len(), width);
        let mut picture = Self { spoken: "State-transition diagram.".into(), ..Self::default() };
        // Neighbours often share a rate, which is then written out once.
        let mut written = [(f64::NAN, String::new()), (f64::NAN, String::new())];
        for (place, node) in nodes.iter().enumerate() {
            picture.plan.states.push((x(place), node.map(|(state, node)| (state, node.ink))));
            let Some((state, node)) = node else { continue };
            let moves = [(place + 1, node.up), (place.wrapping_sub(1), node.down)];
            for ((next, rate), (known, text)) in moves.into_iter().zip(&mut written) {
                if std::mem::replace(known, rate) != rate {
                    *text = format::trimmed(rate, 4);
                }
                if next < nodes.len() && rate > 0.0 {
                    picture.plan.arcs.push((x(place), x(next)));
                    picture.rates.push(text.clone());
                }
            }
            picture.spoken += &format!(" From {state}: up {}, down {}.", written[0].1, written[1].1);
        }
        picture.plan.width = width;
        picture
    }
}

impl Plan {
    fn shapes(&self) -> String {
        let states = self.states.iter().map(|&(x, state)| state_markup(x, state));
        states.chain(self.arcs.iter().map(|&(from, to)| arrow_markup(from, to))).collect()
    }

    fn blank_labels(&self) -> String {
        let label = |&(from, to): &(f64, f64)| {
            let (left, top) = ((from + to) / 2.0 / self.width, (MIDDLE - (to - from).signum() * 32.0) / HEIGHT);
            format!(r#"<span style="left:{:.2}%;top:{:.2}%"></span>"#, 100.0 * left, 100.0 * top)
        };
        self.arcs.iter().map(label).collect()
    }
}

fn state_markup(x: f64, node: Option<(usize, Ink)>) -> String {
    let Some((state, ink)) = node else { return format!(r#"<text class="gap" x="{x}" y="{MIDDLE}">⋯</text>"#) };
    let width = (2.0 * RADIUS).max(8.0 * state.to_string().len() as f64 + 6.0);
    let (left, top, height, colour) = (x - width / 2.0, MIDDLE - RADIUS, 2.0 * RADIUS, ink.css());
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
