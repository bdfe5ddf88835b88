//! A chain's panels.

use figures::chain::{JumpChain, Passages, VisitsTask, WhichFirst};
use figures::format;
use figures::sweep::Swept;
use formats::scenario::link;
use leptos::prelude::*;
use models::chain::Chain;
use solvers::simulator::JumpProcess;

use super::ChainContext;
use super::answer::{AnswerPanel, table};
use super::diagram::TokenDiagram;
use super::ends::{NO_STATE, StartChoice, StateChoice, linked};
use super::powers::powers;
use super::rewards::rewards;
use crate::ui::compute::{Pending, offload, use_task};
use crate::ui::document::use_document;
use crate::ui::watch;
use crate::ui::widgets::{JumpPathPanel, Panel, SweepPlot};

const MAX_SWEPT: usize = 100;

pub(super) fn all(chain_tab: ChainContext) -> Vec<Panel> {
    let chain = chain_tab.chain;
    vec![
        Panel::new("classes", "Classes", move || classes(chain_tab)),
        Panel::new("flows", "Flows", move || {
            let states = Memo::new(move |_| chain_tab.results.get().map(|results| results.states.clone()));
            view! { <div class:stale=move || chain_tab.results.is_stale() || chain_tab.is_faulty()>
            {move || states.get().map(table)}</div> }
        }),
        Panel::new("powers", "Pⁿ, P(t)", move || powers(chain_tab)),
        Panel::new("jumps", "Jump chain", move || jumps(chain_tab)),
        Panel::new("passage", "Passage", move || passage(chain_tab)),
        Panel::new("first", "Which first", move || which_first(chain_tab)),
        Panel::new("visits", "Visits", move || visits(chain_tab)),
        Panel::new("rewards", "Rewards", move || rewards(chain_tab)),
        Panel::new("sweep", "Sweep", move || {
            let is_small = move || chain.read().size() <= MAX_SWEPT && link::fits(&chain_tab.editor.object.read());
            let swept = Signal::derive(move || is_small().then(|| Swept::Chain { start: chain_tab.start.get() }));
            view! { <SweepPlot parameters=chain_tab.parameters swept now=f64::NAN>"Long run"</SweepPlot> }
        }),
        Panel::new("simulate", "Simulate", move || walk(chain_tab)),
    ]
}

fn walk(chain_tab: ChainContext) -> impl IntoView {
    let is_drawn = Memo::new(move |_| chain_tab.editor.draft.read().is_some());
    let likeliest = |start: &Vec<f64>| {
        (0..start.len()).fold(0, |best, state| if start[state] > start[best] { state } else { best })
    };
    // The token walks on the page itself, so it waits until an offloaded chain has been fetched.
    let fetched = RwSignal::new(None::<Chain>);
    watch(move || {
        fetched.set(None);
        let chain = Some(chain_tab.chain.get()).filter(|chain| chain.offloaded.is_some())?;
        let pending = Pending::begin();
        leptos::task::spawn_local(async move {
            if let Some(whole) =
                offload::filled(chain).await.filter(|whole| chain_tab.chain.try_get_untracked().as_ref() == Some(whole))
            {
                fetched.try_set(Some(whole));
            }
            drop(pending);
        });
        Some(())
    });
    let whole = move || {
        let chain = chain_tab.chain.get();
        if chain.offloaded.is_none() { Some(chain) } else { fetched.get().filter(|whole| *whole == chain) }
    };
    let is_ready = Memo::new(move |_| whole().is_some());
    let panel = move || {
        let last = StoredValue::new((whole()?, 0));
        let ground = move || {
            whole().inspect(|chain| last.set_value((chain.clone(), chain_tab.start.with(likeliest))));
            last.get_value()
        };
        Some(view! {
            <JumpPathPanel process=Signal::derive(move || JumpProcess::Chain(ground().0)) token=chain_tab.token
                start=Signal::derive(move || ground().1)>
                {move || is_drawn.get().then(|| view! { <TokenDiagram chain_tab /> })}
            </JumpPathPanel>
        })
    };
    move || is_ready.get().then(|| untrack(panel))
}

fn classes(chain_tab: ChainContext) -> impl IntoView {
    let listed = Memo::new(move |_| {
        chain_tab.results.get().map(|results| (results.classes.clone(), results.class_count)).unwrap_or_default()
    });
    let items = move || {
        let (classes, count) = listed.get();
        let more = (count > classes.len())
            .then(|| view! { <li>{format!("and {} more classes", format::whole(count - classes.len()))}</li> });
        let items = classes.into_iter().map(|(role, members, words)| {
            view! {
                <li><i data-kind=role.word() style:color=role.ink().css() /><b>{members}</b>" is "{words}"."</li>
            }
        });
        (items.collect_view(), more)
    };
    view! { <ul class="classes" class:stale=move || chain_tab.results.is_stale() || chain_tab.is_faulty()>{items}</ul> }
}

fn jumps(chain_tab: ChainContext) -> impl IntoView {
    let answer = use_task(move || Some(JumpChain(chain_tab.chain.get())));
    view! { <AnswerPanel chain_tab answer key="jumps" plot=("jump-shares", "Time and visits") is_plot_first=true /> }
}

fn passage(chain_tab: ChainContext) -> impl IntoView {
    let answer = use_task(move || Some(Passages { origin: chain_tab.origin(), target: chain_tab.target.get() }));
    view! {
        <AnswerPanel chain_tab answer key="passage">
            <StartChoice chain_tab />
            <StateChoice chain_tab key="target" caption="to" state=Signal::derive(move || Some(chain_tab.target.get())) />
        </AnswerPanel>
    }
}

/// The state that the link holds under `key`; `usual` serves if it holds neither that nor the choice of no state.
fn state_or_none(
    chain_tab: ChainContext,
    key: &'static str,
    usual: impl Fn() -> Option<usize> + Send + Sync + 'static,
) -> Memo<Option<usize>> {
    let setting = use_document().setting(key, "");
    Memo::new(
        move |_| if setting.is(NO_STATE) { None } else { linked(setting, &chain_tab.chain.read()).or_else(&usual) },
    )
}

fn which_first(chain_tab: ChainContext) -> impl IntoView {
    let ChainContext { start, target, .. } = chain_tab;
    let rival = move || start.with(|start| (0..start.len()).find(|&state| state != target.get() && start[state] < 1.0));
    let avoid = state_or_none(chain_tab, "avoid", rival);
    let answer =
        use_task(move || Some(WhichFirst { origin: chain_tab.origin(), target: target.get(), avoid: avoid.get() }));
    view! {
        <AnswerPanel chain_tab answer key="first" plot=("first-chances", "From each start")>
            <StartChoice chain_tab />
            <StateChoice chain_tab key="target" caption="reach" state=Signal::derive(move || Some(target.get())) />
            <StateChoice chain_tab key="avoid" caption="before" state=avoid none="the end of time" />
        </AnswerPanel>
    }
}

fn visits(chain_tab: ChainContext) -> impl IntoView {
    // From a recurrent state the visits never end, so they are counted up to the first passage.
    let usual = move || {
        let results = chain_tab.results.get()?;
        (results.absorption_time.is_nan() || results.absorption_time == 0.0).then(|| chain_tab.target.get())
    };
    let stop = state_or_none(chain_tab, "stop", usual);
    let answer = use_task(move || Some(VisitsTask { origin: chain_tab.origin(), stop: stop.get() }));
    view! {
        <AnswerPanel chain_tab answer key="visits" plot=("visits", "In each state")>
            <StartChoice chain_tab />
            <StateChoice chain_tab key="stop" caption="until" state=stop none="the end of time" />
        </AnswerPanel>
    }
}
