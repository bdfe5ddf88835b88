//! Paints the animation on a canvas.

use std::f64::consts::{FRAC_PI_2, TAU};

use figures::plot::{Palette, hex};
use figures::simulate::{Align, Piece, Scene};
use leptos::prelude::*;
use web_sys::CanvasRenderingContext2d;

use super::{Player, context};
use crate::ui::app::use_appearance;
use crate::ui::browser::use_size;
use crate::ui::watch;

/// Discs and boxes of a smaller radius have no outline: they come by the hundred, and outlines are slow to paint.
const SMALL: f64 = 7.5;

#[component]
pub(crate) fn Animation<Show: Scene>(player: Player<Show>) -> impl IntoView {
    let (appearance, canvas) = (use_appearance(), NodeRef::<leptos::html::Canvas>::new());
    let size = use_size(move || canvas.get().map(Into::into));
    let zoom = Memo::new(move |_| size.get().1 / Show::HEIGHT);
    let width = Memo::new(move |_| Some(size.get().0 / zoom.get()).filter(|width| width.is_normal()));
    // A run that has been restarted has a new floor plan, which must be told its width too.
    watch(move || {
        width
            .get()
            .filter(|&width| player.read(Show::width) != width)
            .map(|width| player.change(|show| show.resize(width)))
    });
    watch(move || {
        let (palette, picture) = (appearance.look.get().palette, player.watch(Show::picture));
        width.get()?;
        let context = context(&canvas.get()?, size.get(), appearance.density.get())?;
        context.clear_rect(0.0, 0.0, size.get().0, size.get().1);
        context.scale(zoom.get(), zoom.get()).ok()?;
        context.set_line_cap("round");
        context.set_text_baseline("middle");
        picture.iter().for_each(|piece| _ = paint(&context, palette, piece));
        Some(())
    });
    view! {
        <div class="animation">
            <canvas node_ref=canvas data-plot="simulation" role="img"
                aria-label=move || player.read(Show::description) />
        </div>
    }
}

fn paint(context: &CanvasRenderingContext2d, palette: &Palette, piece: &Piece) -> Option<()> {
    let begin = |ink, width| {
        let colour = hex(palette.colour(ink));
        context.set_fill_style_str(&colour);
        context.set_stroke_style_str(&colour);
        context.set_line_width(width);
        context.begin_path();
    };
    let fill = |opacity| {
        context.set_global_alpha(opacity);
        context.fill();
    };
    let stroke = |opacity| {
        context.set_global_alpha(opacity);
        context.stroke();
    };
    match *piece {
        Piece::Line { from, to, ink, width, opacity } => {
            begin(ink, width);
            context.move_to(from.0, from.1);
            context.line_to(to.0, to.1);
            stroke(opacity);
        }
        Piece::Box { corner, extent, ink, fill: opacity } => {
            begin(ink, 1.0);
            context.round_rect_with_f64(corner.0, corner.1, extent.0, extent.1, (0.2 * extent.1).min(7.0)).ok()?;
            if extent.1 < 2.0 * SMALL {
                fill(2.5 * opacity);
            } else {
                fill(opacity);
                stroke(0.7);
            }
        }
        Piece::Disc { centre: (x, y), radius, ink, solid, opacity } => {
            begin(ink, 1.2);
            context.arc(x, y, radius, 0.0, TAU).ok()?;
            fill(opacity * if solid < 1.0 { 0.3 } else { 1.0 });
            if radius >= SMALL {
                stroke(opacity);
            }
            if solid > 0.0 && solid < 1.0 {
                context.begin_path();
                context.move_to(x, y);
                context.arc(x, y, radius, (1.0 - solid) * TAU - FRAC_PI_2, TAU - FRAC_PI_2).ok()?;
                fill(opacity);
            }
        }
        Piece::Text { at, ref text, align, ink, size, bold } => {
            context.set_global_alpha(1.0);
            context.set_fill_style_str(&hex(palette.lettering(ink)));
            context.set_font(&format!("{} {size}px system-ui, sans-serif", if bold { 600 } else { 400 }));
            context.set_text_align(match align {
                Align::Left => "left",
                Align::Centre => "center",
                Align::Right => "right",
            });
            context.fill_text(text, at.0, at.1).ok()?;
        }
    }
    Some(())
}
