//! The state diagram, in which states are moved and joined.

use figures::chain::diagram::{Arrow, Scene, Weight, arrows};
use figures::chain::short;
use figures::plot::{self, DiagramState};
use figures::{Ink, Point};
use leptos::prelude::*;
use models::chain::Clock;
use web_sys::{Element, KeyboardEvent, MouseEvent, PointerEvent};

use super::ChainContext;
use super::grid::pair;
use super::inspector::{Inspector, Picked, Picker};
use crate::ui::app::use_appearance;
use crate::ui::browser::use_size;
use crate::ui::document::{Setting, use_document};
use crate::ui::widgets::{Choice, Dialog, Figure, diagram_contents};

/// A press must move this far to be a drag.
const SLOP: f64 = 4.0;
/// How far an arrow key moves a state, as a share of the diagram.
const NUDGE: f64 = 0.04;

/// What a pressed pointer is doing.
#[derive(Clone, Copy, PartialEq)]
enum Gesture {
    /// On a state, at this pixel, and not yet moved.
    Pressing(usize, Point),
    Moving(usize),
    /// Drawing an arc from a state to this pixel.
    Joining(usize, Point),
}

#[component]
pub(super) fn Diagram(chain_tab: ChainContext) -> impl IntoView {
    let (picker, shown) = (Picker::new(chain_tab), use_document().setting("arcs", "entries"));
    let options = &[("entries", "Entries"), ("flows", "Flows"), ("jumps", "Jumps")];
    let is_saving = RwSignal::new(false);
    let caption = move || {
        view! {
            <div class="tools"><Choice label="The arcs show" setting=shown options /></div>
            <button type="button" class="icon data save" title="Save the diagram" aria-label="Save the diagram"
                on:click=move |_| is_saving.set(true) />
        }
    };
    view! {
        <Figure id="diagram" title="Diagram" class="plot sheet" caption>
            <Web chain_tab picker />
            <Inspector chain_tab picker />
            <Dialog title="Save the diagram" open=is_saving>{untrack(|| exported(chain_tab, shown))}</Dialog>
        </Figure>
    }
}

fn exported(chain_tab: ChainContext, shown: Setting) -> Option<impl IntoView> {
    let (draft, results) = (chain_tab.editor.draft.get()?, chain_tab.current_results());
    let state = |(state, (label, place)): (usize, (&String, Point))| {
        let role = results.as_ref().and_then(|results| results.roles.get(state));
        DiagramState {
            label: label.clone(),
            place,
            ink: Some(role.map_or(Ink::Reference, |role| role.ink())),
            is_dashed: role.is_some_and(|role| !role.is_recurrent),
            is_absorbing: role.is_some_and(|role| role.is_absorbing),
        }
    };
    let states = draft.labels.iter().zip(chain_tab.editor.places()).enumerate().map(state).collect();
    let title = match shown.get().as_str() {
        "flows" if results.is_some() => "Long-run flows",
        "jumps" if !chain_tab.is_faulty() => "Jump probabilities",
        _ if draft.clock == Clock::Discrete => "Transition probabilities",
        _ => "Transition rates",
    };
    Some(diagram_contents(title.into(), plot::Diagram { states, arrows: shown_arrows(chain_tab, shown) }))
}

fn shown_arrows(chain_tab: ChainContext, shown: Setting) -> Vec<Arrow> {
    let (Some(draft), chain) = (chain_tab.editor.draft.get(), chain_tab.chain.read()) else { return Vec::new() };
    let results = if shown.is("flows") { chain_tab.current_results() } else { None };
    let weight = match &results {
        Some(results) => Weight::Flows(&results.shares, results.imbalance),
        None if shown.is("jumps") => Weight::Jumps,
        None => Weight::Entries,
    };
    arrows(&draft, Some(&*chain).filter(|_| !chain_tab.is_faulty()), weight)
}

/// A copy to watch the token on, since the diagram itself is small or hidden by then.
#[component]
pub(super) fn TokenDiagram(chain_tab: ChainContext) -> impl IntoView {
    view! { <div class="token-diagram" inert><Web chain_tab picker=Picker::new(chain_tab) /></div> }
}

#[component]
fn Web(chain_tab: ChainContext, picker: Picker) -> impl IntoView {
    let editor = chain_tab.editor;
    let holder = NodeRef::<leptos::html::Div>::new();
    let (size, look) = (use_size(move || holder.get().map(Into::into)), use_appearance().look);
    let count = Memo::new(move |_| editor.draft.read().as_ref().map_or(0, |draft| draft.size()));
    let zoom = Memo::new(move |_| Scene::zoom(size.get(), count.get(), look.get().zoom));
    let scene = Memo::new(move |_| {
        let Some(draft) = editor.draft.get() else { return Scene::default() };
        let size = (size.get().0.max(200.0) / zoom.get(), size.get().1.max(100.0) / zoom.get());
        Scene::new(size, &editor.places(), &draft.labels, draft.clock == Clock::Discrete)
    });
    let shown = use_document().setting("arcs", "entries");
    let drawn: Memo<Vec<Arrow>> = Memo::new(move |_| {
        let mut drawn = shown_arrows(chain_tab, shown);
        let picked = drawn.iter_mut().find(|arrow| picker.get() == Picked::Arc(arrow.from, arrow.to));
        picked.into_iter().for_each(|arrow| arrow.class = "picked");
        drawn
    });

    let gesture = RwSignal::new(None::<Gesture>);
    let pixel = move |event: &MouseEvent| {
        let frame = holder.get_untracked().map(|holder| holder.get_bounding_client_rect());
        let (left, top) = frame.map_or((0.0, 0.0), |frame| (frame.left(), frame.top()));
        let zoom = zoom.get_untracked();
        ((f64::from(event.client_x()) - left) / zoom, (f64::from(event.client_y()) - top) / zoom)
    };
    let within = |event: &MouseEvent, name: &str| {
        event_target::<Element>(event).closest(&format!("[{name}]")).ok()??.get_attribute(name)
    };
    let press = move |event: PointerEvent| {
        let state = |name| within(&event, name)?.parse().ok();
        let begun = match (state("data-join"), state("data-state")) {
            _ if event.button() != 0 => return,
            (Some(from), _) => Gesture::Joining(from, pixel(&event)),
            (_, Some(from)) if event.shift_key() => Gesture::Joining(from, pixel(&event)),
            (_, Some(state)) => Gesture::Pressing(state, pixel(&event)),
            _ => {
                let arc = within(&event, "data-arc").as_deref().and_then(pair);
                return picker.set(arc.map_or(Picked::Nothing, |(from, to)| Picked::Arc(from, to)));
            }
        };
        gesture.set(Some(begun));
        _ = event_target::<Element>(&event).set_pointer_capture(event.pointer_id());
    };
    let follow = move |event: PointerEvent| {
        let Some(under_way) = gesture.get_untracked() else { return };
        let at = pixel(&event);
        match under_way {
            Gesture::Pressing(_, from) if (at.0 - from.0).hypot(at.1 - from.1) < SLOP => {}
            Gesture::Pressing(state, _) | Gesture::Moving(state) => {
                gesture.set(Some(Gesture::Moving(state)));
                let place = scene.read_untracked().place(at);
                editor.move_state(Some((state, place)));
            }
            Gesture::Joining(from, _) => gesture.set(Some(Gesture::Joining(from, at))),
        }
    };
    let release = move |event: PointerEvent| {
        let under = scene.read_untracked().state_at(pixel(&event));
        match (gesture.try_update(Option::take).flatten(), under) {
            (Some(Gesture::Joining(from, _)), Some(to)) if from != to => picker.join(from, to),
            (Some(Gesture::Pressing(state, _) | Gesture::Joining(state, _)), _) => picker.set(Picked::State(state)),
            _ => {}
        }
    };
    let add = move |event: MouseEvent| {
        if within(&event, "data-state").or_else(|| within(&event, "data-arc")).is_none() {
            let place = scene.read_untracked().place(pixel(&event));
            picker.add_state(Some(place));
        }
    };
    let band = move || {
        let Gesture::Joining(from, to) = gesture.get()? else { return None };
        scene.read().centres.get(from).map(|from| format!("M{} {}L{} {}", from.0, from.1, to.0, to.1))
    };
    let token = move || {
        let token = chain_tab.token.get()?;
        let has_return = drawn.read().iter().any(|arrow| (arrow.from, arrow.to) == (token.to, token.from));
        scene
            .read()
            .along(token.from, token.to, has_return, token.progress)
            .map(|(x, y)| format!("translate({x:.1} {y:.1})"))
    };
    let frame = move || format!("0 0 {} {}", scene.read().size.0, scene.read().size.1);
    view! {
        <div class="web" node_ref=holder>
            <svg role="group" aria-label="State diagram" viewBox=frame
                on:pointerdown=press on:pointermove=follow on:pointerup=release on:dblclick=add
                on:pointercancel=move |_| gesture.set(None)>
                <g aria-hidden="true" inner_html=move || scene.read().markup(&drawn.read()) />
                <path class="band" d=band />
                {move || (0..count.get()).map(|state| view! { <Node state chain_tab picker scene /> }).collect_view()}
                <circle class="token" transform=token r=move || if chain_tab.token.read().is_some() { 8 } else { 0 } />
            </svg>
        </div>
    }
}

#[component]
fn Node(state: usize, chain_tab: ChainContext, picker: Picker, scene: Memo<Scene>) -> impl IntoView {
    let editor = chain_tab.editor;
    let role = Memo::new(move |_| chain_tab.current_results()?.roles.get(state).copied());
    let label = Memo::new(move |_| {
        editor.draft.read().as_ref().and_then(|draft| draft.labels.get(state).cloned()).unwrap_or_default()
    });
    let half =
        Memo::new(move |_| scene.with(|scene| (scene.half_widths.get(state).copied().unwrap_or(0.0), scene.radius)));
    let place = move || scene.read().centres.get(state).map(|(x, y)| format!("translate({x:.1} {y:.1})"));
    // A rounded box, `inset` smaller than the state all round.
    let outline = move |inset: f64| {
        move || {
            let (straight, radius) = (half.get().0 - half.get().1, half.get().1 - inset);
            let end = |rise: f64| format!("a{radius} {radius} 0 0 1 0 {rise}");
            format!("M{straight} {}{}H{}{}z", -radius, end(2.0 * radius), -straight, end(-2.0 * radius))
        }
    };
    let on_key = move |event: KeyboardEvent| {
        let nudge = |dx: f64, dy: f64| {
            let (x, y) = untrack(|| editor.places()).get(state).copied().unwrap_or_default();
            editor.move_state(Some((state, ((x + dx).clamp(0.0, 1.0), (y + dy).clamp(0.0, 1.0)))));
        };
        match event.key().as_str() {
            "Enter" | " " => picker.pick_by_key(state),
            "Delete" | "Backspace" => picker.remove(Picked::State(state)),
            "ArrowLeft" => nudge(-NUDGE, 0.0),
            "ArrowRight" => nudge(NUDGE, 0.0),
            "ArrowUp" => nudge(0.0, -2.0 * NUDGE),
            "ArrowDown" => nudge(0.0, 2.0 * NUDGE),
            _ => return,
        }
        event.prevent_default();
        event.stop_propagation();
    };
    let kind = move || role.get().map_or("", |role| role.word());
    let is_picked = move || picker.get() == Picked::State(state);
    view! {
        <g class="state" data-state=state data-kind=kind transform=place role="button" tabindex="0" on:keydown=on_key
            aria-pressed=move || is_picked().to_string() aria-label=move || format!("State {} {}", label.get(), kind())
            color=move || role.get().map_or_else(|| "var(--edge)".to_owned(), |role| role.ink().css())>
            <path class="halo" d=outline(-4.5) />
            <path class="body" d=outline(0.0) />
            <path class="inner" d=outline(3.5) />
            <text>{move || short(&label.read())}</text>
            <g class="join" data-join=state
                transform=move || format!("translate({} {})", half.get().0 + 3.0, 2.0 - half.get().1)>
                <circle r="9" />
                <path d="M-4.5 0h8M0-4l4 4-4 4" />
            </g>
        </g>
    }
}
