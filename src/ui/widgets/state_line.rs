//! The state-transition diagram of a birth–death chain: a row of states, with gaps where it is long.

use figures::state_row::{self, Line, StateNode};
use figures::{Ink, format};
use leptos::prelude::*;

use super::{Dialog, diagram_contents};
use crate::ui::browser::{set_text, use_size};
use crate::ui::loading::deferred_view;
use crate::ui::watch;

/// Of one line, before it is scaled.
const HEIGHT: f64 = 84.0;
const RADIUS: f64 = 15.0;
/// The least distance between two states.
const PITCH: f64 = 78.0;
/// Given the height, the row grows until its width holds only so many states, and then goes on in further lines.
const ACROSS: usize = 7;
const MAX_SCALE: f64 = 2.4;

/// The row in its box, whose size is before scaling.
#[derive(Clone, Default, PartialEq)]
struct Layout {
    scale: f64,
    size: (f64, f64),
    lines: Vec<Line>,
}

impl Layout {
    fn new((width, height): (f64, f64), last: Option<usize>, landmarks: &[usize]) -> Self {
        let across = last.map_or(ACROSS, |last| ACROSS.min(last + 1));
        let scale = (width / (across as f64 * PITCH)).clamp(1.0, MAX_SCALE).min(height / HEIGHT).max(0.1);
        let size = (width / scale, height / scale);
        let (across, most) = ((size.0 / PITCH + 0.01) as usize, (size.1 / (1.05 * HEIGHT)) as usize);
        Self { scale, size, lines: state_row::lines(last, landmarks, across.clamp(4, 20), most.clamp(1, 3)) }
    }

    fn centre(&self, line: usize, place: f64) -> (f64, f64) {
        let along = |index: f64, count: usize, length: f64, most: f64| {
            (length / 2.0 + (index - (count as f64 - 1.0) / 2.0) * (length / count as f64).min(most)).round()
        };
        let x = along(place, self.lines[0].len(), self.size.0, 1.6 * PITCH);
        (x, along(line as f64, self.lines.len(), self.size.1, 1.35 * HEIGHT))
    }

    /// Where a token is, at a state or between two. A state that has no place is in the gap after the last that has.
    fn token(&self, at: f64) -> Option<(f64, f64)> {
        let starts_by = |line: &Line| line.iter().flatten().next().is_some_and(|&first| first as f64 <= at);
        let line = self.lines.iter().rposition(starts_by)?;
        let place = |state: f64| {
            let shown = &self.lines[line];
            let place = shown.iter().rposition(|shown| shown.is_some_and(|shown| shown as f64 <= state))?;
            Some(place as f64 + f64::from(shown[place] != Some(state as usize)))
        };
        let (from, to) = (place(at.floor())?, place(at.ceil())?);
        Some(self.centre(line, from + (to - from) * at.fract()))
    }
}

/// What the diagram is of.
#[derive(Clone, Copy)]
pub(crate) struct StateRow {
    pub last: Signal<Option<usize>>,
    /// States worth showing, such as the one where the servers fill up.
    pub landmarks: Signal<Vec<usize>>,
    /// Reads the model, so it must track its signals.
    pub node: Callback<usize, StateNode>,
}

/// The row with its buttons, filling a panel.
#[component]
pub(crate) fn RowDiagram(row: StateRow, #[prop(optional)] children: Option<Children>) -> impl IntoView {
    let open = RwSignal::new(false);
    let export = move || {
        deferred_view!(|row: StateRow| {
            let diagram =
                untrack(|| state_row::diagram(row.last.get(), &row.landmarks.get(), &|state| row.node.run(state)));
            diagram_contents("Transition rates".into(), diagram)
        })
    };
    view! {
        <div class="row-diagram">
            <StateLine row />
            <div class="corner">
                {children.map(|children| children())}
                <button type="button" on:click=move |_| open.set(true)>"Save the diagram"</button>
            </div>
            <Dialog title="Save the diagram" open>{export()}</Dialog>
        </div>
    }
}

#[component]
pub(crate) fn StateLine(
    row: StateRow,
    /// Where a walking token is; between two states while it jumps.
    #[prop(optional, into)]
    token: MaybeProp<f64>,
) -> impl IntoView {
    let holder = NodeRef::<leptos::html::Div>::new();
    let size = use_size(move || holder.get().map(Into::into));
    let layout = Memo::new(move |_| Layout::new(size.get(), row.last.get(), &row.landmarks.get()));
    let (drawing, labels) = (NodeRef::<leptos::svg::Svg>::new(), NodeRef::<leptos::html::Div>::new());
    let mut on_show = Picture::default();
    // A drag changes one row of rates, so only those labels are touched. They are HTML, which is laid out faster.
    watch(move || {
        let picture = Picture::of(&layout.read(), &|state| row.node.run(state));
        let (drawing, labels) = (drawing.get()?, labels.get()?);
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
    let token = move || layout.read().token(token.get()?);
    let view_box = move || layout.with(|layout| format!("0 0 {} {}", layout.size.0.max(1.0), layout.size.1.max(1.0)));
    view! {
        <div class="state-line" node_ref=holder style=move || format!("font-size:{}px", 12.0 * layout.read().scale)>
            <svg node_ref=drawing role="img" viewBox=view_box>
                <g />
                {move || token().map(|(x, y)| view! { <circle class="token" cx=x cy=y r={RADIUS + 4.0} /> })}
            </svg>
            <div class="rates" node_ref=labels aria-hidden="true" />
        </div>
    }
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
    size: (f64, f64),
    places: Vec<Place>,
    /// From one x to another, on the line at a y.
    arcs: Vec<(f64, f64, f64)>,
}

#[derive(Clone, Copy, PartialEq)]
struct Place {
    centre: (f64, f64),
    /// `None` for a gap.
    state: Option<(usize, Ink)>,
    /// Whether it ends a line, and begins the next.
    is_repeated: bool,
}

impl Picture {
    fn of(layout: &Layout, node: &dyn Fn(usize) -> StateNode) -> Self {
        let mut picture = Self { spoken: "State-transition diagram.".into(), ..Self::default() };
        // Neighbours often share a rate, which is then written out once.
        let mut written = [(f64::NAN, String::new()), (f64::NAN, String::new())];
        for (line, states) in layout.lines.iter().enumerate() {
            for (place, state) in states.iter().enumerate() {
                let (node, centre) = (state.map(|state| (state, node(state))), layout.centre(line, place as f64));
                let is_repeated = place + 1 == states.len() && line + 1 < layout.lines.len();
                picture.plan.places.push(Place {
                    centre,
                    state: node.map(|(state, node)| (state, node.ink)),
                    is_repeated,
                });
                let Some((state, node)) = node else { continue };
                let moves = [(place + 1, node.up), (place.wrapping_sub(1), node.down)];
                for ((next, rate), (known, text)) in moves.into_iter().zip(&mut written) {
                    if std::mem::replace(known, rate) != rate {
                        *text = format::trimmed(rate, 4);
                    }
                    if next < states.len() && rate > 0.0 {
                        picture.plan.arcs.push((centre.0, layout.centre(line, next as f64).0, centre.1));
                        picture.rates.push(text.clone());
                    }
                }
                if !is_repeated {
                    picture.spoken += &format!(" From {state}: up {}, down {}.", written[0].1, written[1].1);
                }
            }
        }
        picture.plan.size = layout.size;
        picture
    }
}

impl Plan {
    fn shapes(&self) -> String {
        self.places.iter().map(state_markup).chain(self.arcs.iter().map(arrow_markup)).collect()
    }

    fn blank_labels(&self) -> String {
        let label = |&(from, to, y): &(f64, f64, f64)| {
            let (left, top) = ((from + to) / 2.0 / self.size.0, (y - (to - from).signum() * 32.0) / self.size.1);
            format!(r#"<span style="left:{:.2}%;top:{:.2}%"></span>"#, 100.0 * left, 100.0 * top)
        };
        self.arcs.iter().map(label).collect()
    }
}

fn state_markup(&Place { centre: (x, y), state, is_repeated }: &Place) -> String {
    let Some((state, ink)) = state else { return format!(r#"<text class="gap" x="{x}" y="{y}">⋯</text>"#) };
    let width = (2.0 * RADIUS).max(8.0 * state.to_string().len() as f64 + 6.0);
    let (left, top, height, colour) = (x - width / 2.0, y - RADIUS, 2.0 * RADIUS, ink.css());
    let class = if is_repeated { "repeated" } else { "" };
    format!(r#"<rect class="{class}" x="{left}" y="{top}" width="{width}" height="{height}" rx="{RADIUS}" "#)
        + &format!(r#"color="{colour}"/><text x="{x}" y="{y}">{state}</text>"#)
}

/// An arrow runs above its line going up, and below it going down.
fn arrow_markup(&(from, to, line): &(f64, f64, f64)) -> String {
    let side = (to - from).signum();
    let (start, end, y) = (from + side * 11.0, to - side * 12.0, line - side * 14.0);
    let (middle, bend) = ((from + to) / 2.0, y - side * 16.0);
    let [tip_x, tip_y, back_x, back_y, across_x, across_y] =
        [end + side, y + side / 2.0, -5.5 * side, -6.5 * side, -3.0 * side, 6.0 * side];
    format!(r#"<path class="arc" d="M{start} {y}Q{middle} {bend} {end} {y}"/>"#)
        + &format!(r#"<path class="head" d="M{tip_x} {tip_y}l{back_x} {back_y}l{across_x} {across_y}z"/>"#)
}
