//! A link to hand out: to copy, and as a QR code.

use leptos::prelude::*;
use models::message::grouped;
use qrcodegen::{QrCode, QrCodeEcc};

use super::CopyButton;

/// The blank border that a QR code needs, in modules.
const QUIET_ZONE: i32 = 4;
/// With more modules to a side, each gets under four pixels on a laptop's screen.
const DENSE: i32 = 100;

#[component]
pub(crate) fn Handout(
    /// The `name` of its field.
    name: &'static str,
    address: String,
) -> impl IntoView {
    view! {
        {only_here().map(|caution| view! { <p class="caution" role="note">{caution}</p> })}
        <div class="copyable">
            <input type="text" name=name aria-label="Link" readonly prop:value=address.clone() />
            <CopyButton label="Copy link" text=address.clone() />
        </div>
        {(!address.starts_with("file:")).then(|| qr_code(&address))}
    }
}

/// Why the link will not work for anyone else, if that is so.
fn only_here() -> Option<&'static str> {
    let location = window().location();
    if location.protocol().ok()? == "file:" {
        return Some(
            "This link points to a file on this computer, so it will not open for anyone else. Save the scenario under \
             File and send it with sojourn.html, or share from a copy of Sojourn that is on the web.",
        );
    }
    ["localhost", "127.0.0.1", "[::1]"].contains(&location.hostname().ok()?.as_str()).then_some(
        "This link points to a server on this computer, so it will not open on any other. Save the scenario under \
         File, or share from a copy of Sojourn that is on the web.",
    )
}

fn qr_code(address: &str) -> AnyView {
    let Ok(code) = QrCode::encode_text(address, QrCodeEcc::Low) else {
        return view! { <p class="caution" role="note">{too_long(address)}</p> }.into_any();
    };
    let modules = (0..code.size()).flat_map(|y| (0..code.size()).map(move |x| (x, y)));
    let path: String =
        modules.filter(|&(x, y)| code.get_module(x, y)).map(|(x, y)| format!("M{x} {y}h1v1h-1z")).collect();
    let frame = format!("{0} {0} {1} {1}", -QUIET_ZONE, code.size() + 2 * QUIET_ZONE);
    view! {
        <svg class="qr" role="img" aria-label="QR code of the link" viewBox=frame><path d=path /></svg>
        {(code.size() > DENSE).then(|| view! {
            <p class="hint">"This code is dense, so phones will have to come close. A shorter link makes a coarser one."</p>
        })}
    }
    .into_any()
}

fn too_long(address: &str) -> String {
    let length = grouped(address.len() as u64);
    format!(
        "This link is too long for a QR code: it has {length} characters, and a code holds 2,953. The link itself works."
    )
}
