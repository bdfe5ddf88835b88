//! Sending in customers by hand. The link holds their times as `view.sent`.

use figures::lessons::{BY_HAND_PANEL, Lesson};
use figures::simulate::{ComparePatterns, HandRun, Sent};
use leptos::prelude::*;
use models::queue::Queue;

use super::mark_page;
use crate::ui::compute::use_task;
use crate::ui::document::use_document;
use crate::ui::on_change;
use crate::ui::widgets::{Animation, DataTable, Player, Plot};

/// Where the space bar already has a meaning.
const TAKES_SPACE: &str = "button, summary, select, textarea, dialog, input:not([type=range])";

fn use_run(count: usize) -> (Memo<Option<Queue>>, Memo<Sent>) {
    let document = use_document();
    let sent = Memo::new(move |_| Sent::read(&document.view("sent").unwrap_or_default(), count));
    (Memo::new(move |_| HandRun::station(&document.object())), sent)
}

pub(super) fn panel(lesson: &'static Lesson) -> Option<AnyView> {
    let (document, count) = (use_document(), lesson.send.as_ref()?.count);
    let (station, sent) = use_run(count);
    let first = station.get()?;
    let player = Player::new(move |_| {
        HandRun::new(station.read_untracked().as_ref().unwrap_or(&first), sent.get_untracked(), count)
    });
    let playing = player.transport.playing;
    on_change(
        move || station.get(),
        move |station| _ = station.map(|station| player.change(|run| run.retune(&station))),
    );
    on_change(
        move || sent.get(),
        move |sent| {
            if player.read(|run| *run.sent() != sent) {
                player.change(|run| run.play(sent));
                playing.set(true);
            }
        },
    );
    let send = move || {
        player.change(HandRun::send);
        playing.set(true);
        document.set_view("sent", Some(&untrack(|| player.read(|run| run.sent().text()))));
    };
    let listener = window_event_listener(leptos::ev::keydown, move |event| {
        let is_taken = event_target::<web_sys::Element>(&event).closest(TAKES_SPACE) != Ok(None);
        if event.key() == " " && !is_taken {
            event.prevent_default();
            (!event.repeat()).then(send);
        }
    });
    on_cleanup(move || listener.remove());
    // The sentence and the tiles describe the model's own arrivals, which are not these.
    mark_page("data-by-hand");

    let status = Memo::new(move |_| player.read(HandRun::status));
    Some(
        view! {
            <div class="own-figure by-hand">
                <Plot id=BY_HAND_PANEL title="Your customers" drawing=player.moving(HandRun::chart)>
                    <button type="button" class="primary send" title="Or tap the picture, or press the space bar"
                        aria-disabled=move || (!player.read(HandRun::can_send)).to_string() on:click=move |_| send()>
                        "Send one in"
                    </button>
                    <p role="status">{status}</p>
                    <button type="button" class="icon play" class:pause=playing on:click=move |_| playing.update(|on| *on = !*on)
                        aria-label=move || if playing.get() { "Pause the clock" } else { "Run the clock" } />
                    <div class="door" on:click=move |_| send()><Animation player /></div>
                </Plot>
            </div>
        }
        .into_any(),
    )
}

/// What the reader's customers met, beside regular and Poisson arrivals.
#[component]
pub(super) fn Comparison(count: usize) -> impl IntoView {
    let (station, sent) = use_run(count);
    let patterns = use_task(move || Some(ComparePatterns { station: station.get()?, sent: sent.get() }));
    let results = move || {
        let patterns = patterns.get()?;
        Some(view! { <p>{patterns.sentence.clone()}</p><DataTable table=patterns.table.clone() /> })
    };
    let waiting = move || match sent.read().count() {
        0 | 1 => Some("You stand in for λ: press “Send one in” or the space bar, or tap the picture.".to_owned()),
        _ => patterns.error().map(|error| error.message().to_owned()),
    };
    view! {
        <div class="patterns" class:stale=move || patterns.is_stale()>
            {results}
            {move || waiting().map(|words| view! { <p class="hint">{words}</p> })}
        </div>
    }
}
