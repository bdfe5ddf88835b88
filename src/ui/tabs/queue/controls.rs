//! The queue's sliders.

use figures::format;
use figures::queue::{EXAMPLES, example_cast, in_brief};
use formats::scenario::{kendall, link};
use leptos::prelude::*;
use models::queue::Queue;
use numerics::deferred;
use numerics::error::{Error, Result};
use serde_json::Value;

use super::discipline::DisciplineControls;
use super::sizing::sizing_defaults;
use super::variability::VariabilityControls;
use super::{set_servers, use_carried_room, use_queue};
use crate::ui::app::use_app;
use crate::ui::document::{Document, use_document};
use crate::ui::loading::{busy_until_loaded, deferred_view};
use crate::ui::watch;
use crate::ui::widgets::{
    Field, FlatDayButton, Fold, PinList, Presets, QuestionField, RateControl, Slider, Span, UnitSelect, Verdict,
};

/// The waiting places that K starts with when it has no finite value to go back to.
const USUAL_PLACES: usize = 7;

#[component]
pub(super) fn Controls() -> impl IntoView {
    let (document, queue) = (use_document(), use_queue());
    let carried = use_carried_room();
    let app = use_app();
    let type_name = move |name: String| {
        if deferred::is_loaded() {
            return Verdict::from(rename(document, queue, &name));
        }
        busy_until_loaded(move || _ = rename(document, queue, &name).map_err(|error| app.refuse(error.to_string())));
        Verdict::from(Result::Ok(()))
    };
    let between =
        Signal::derive(move || if queue.read().population.is_some() { "mean idle time" } else { "mean interval" });
    let places = move || match (queue.read().servers, queue.read().capacity) {
        (Some(servers), Some(room)) if room == servers + 1 => "servers and 1 waiting place".to_owned(),
        (Some(servers), Some(room)) if room > servers => {
            format!("servers and {} waiting places", format::whole(room - servers))
        }
        (Some(_), Some(_)) => "servers only: no waiting places".to_owned(),
        _ => "no limit to the waiting places".to_owned(),
    };
    let name = Signal::derive(move || queue.read().kendall_name());
    let (lambda, mu) = (Signal::derive(move || queue.read().lambda), Signal::derive(move || queue.read().mu));
    let (servers, room) = (Signal::derive(move || queue.read().servers), Signal::derive(move || queue.read().capacity));
    let least_room = Signal::derive(move || servers.get().unwrap_or(1));
    let example = document.setting("example", "");
    view! {
        <div class="kendall">
            <Field name="kendall" label="Kendall name" text=name on_commit=type_name />
            <Presets presets=EXAMPLES prompt="Examples…" />
            <p class="hint">{move || example_cast(&example.get())}</p>
        </div>
        <RateControl key="lambda" label="Arrival rate" symbol="λ" mean=between value=lambda />
        <RateControl key="mu" label="Service rate" symbol="μ" mean="mean service time" value=mu />
        <CountControl key="s" label="Servers" usual=20 count=servers least=1 first_guess=3
            set=move |value: Value| set_servers(document, carried, value) />
        <CountControl key="K" label="Total room" usual=50 count=room least=least_room
            first_guess=Signal::derive(move || least_room.get() + USUAL_PLACES)
            set=move |value: Value| document.set("K", value)>
            <span>{places}</span>
        </CountControl>
        <QuestionField />
        <UnitSelect defaults=sizing_defaults />
        <VariabilityControls />
        <Customers />
        <DisciplineControls />
        <PinList in_brief=|pin, unit| Some(in_brief(&pin.queue_in(unit)?)) />
    }
}

deferred!(
    /// Makes the queue the one that a Kendall name describes.
    fn rename(document: Document, queue: Memo<Queue>, name: &str) -> Result<()> {
        let Some(queue) = queue.try_get_untracked() else { return Ok(()) };
        let keys = kendall::changes(name, &queue).map_err(|message| Error::new("Kendall name", message))?;
        document.edit(|object| {
            for (key, value) in keys {
                match value {
                    Some(value) => object.insert(key.to_owned(), value),
                    None => object.shift_remove(key),
                };
            }
        })
    }
);

/// A slider for a count that may be infinite.
#[component]
fn CountControl(
    key: &'static str,
    label: &'static str,
    usual: usize,
    count: Signal<Option<usize>>,
    /// The slider stops here.
    #[prop(into)]
    least: Signal<usize>,
    /// The value on leaving ∞, unless there is an earlier one to go back to.
    #[prop(into)]
    first_guess: Signal<usize>,
    #[prop(into)] set: Callback<Value, Result<()>>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let (document, queue) = (use_document(), use_queue());
    let last_finite = Memo::new(move |before: Option<&Option<usize>>| count.get().or(before.copied().flatten()));
    watch(move || last_finite.track());
    let slide = move |count: usize| {
        // Finite room needs finite servers.
        if key == "K" && queue.read_untracked().servers.is_none() {
            _ = document.set("s", count);
        }
        _ = set.run(count.max(least.get_untracked()).into());
    };
    let switch = move |infinite: bool| match last_finite.get_untracked().filter(|&count| count >= least.get_untracked())
    {
        _ if infinite => _ = set.run("inf".into()),
        earlier => slide(earlier.unwrap_or_else(|| first_guess.get_untracked())),
    };
    view! {
        <Slider name=key label symbol=key span={Span::Count { least: 1, usual }} on_infinite=switch
            value=Signal::derive(move || count.get().map_or(f64::INFINITY, |count| count as f64))
            on_slide=move |count: f64| slide(count as usize)
            on_type=move |text: String| Verdict::from(set.run(link::value_of(&text)))>
            {children.map(|children| children())}
        </Slider>
    }
}

#[component]
fn Customers() -> impl IntoView {
    let (document, queue) = (use_document(), use_queue());
    let status = Signal::derive(move || {
        let (population, theta) = (queue.read().population, queue.read().theta);
        let parts = [
            population.map(|sources| format!("{} sources", format::whole(sources))),
            (theta > 0.0).then(|| "impatient".to_owned()),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    });
    let population = Signal::derive(move || queue.read().population);
    let meaning = move || population.get().map_or("an endless supply of customers", |_| "λ is each idle source’s rate");
    view! {
        <Fold title="Customers" status>
            <CountControl key="N" label="Population" usual=50 count=population least=1 first_guess=10
                set=move |value: Value| document.set("N", value)>
                <span>{meaning}</span>
            </CountControl>
            <RateControl key="theta" label="Rate of giving up" symbol="θ" mean="mean patience" span=Span::FromZero
                value=Signal::derive(move || queue.read().theta) />
            {deferred_view!(|document: Document| view! { <FlatDayButton queue=document label="Open as a flat day" /> })}
        </Fold>
    }
}
