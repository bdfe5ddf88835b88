//! A state diagram drawn with the plots' pen, for export.

use std::f64::consts::PI;

use plotters::style::Color;
use plotters::style::text_anchor::HPos;

use super::geometry::Rect;
use super::pen::Pen;
use crate::chain::diagram::{Arrow, Scene, bezier};
use crate::chain::short;
use crate::{Ink, Point, evenly};

pub struct DiagramState {
    pub label: String,
    /// From 0 to 1 across and down.
    pub place: Point,
    /// `None` for a gap, which is only its label.
    pub ink: Option<Ink>,
    /// For a transient state, or one that is drawn in full elsewhere.
    pub is_dashed: bool,
    pub is_absorbing: bool,
}

pub struct Diagram {
    pub states: Vec<DiagramState>,
    pub arrows: Vec<Arrow>,
}

impl Diagram {
    pub(super) fn draw(&self, pen: &mut Pen, bounds: Rect) {
        let zoom = if self.states.len() <= 12 { 1.5 } else { 1.1 };
        let (places, labels): (Vec<Point>, Vec<String>) =
            self.states.iter().map(|state| (state.place, state.label.clone())).unzip();
        let scene = Scene::new((bounds.width() / zoom, bounds.height() / zoom), &places, &labels, true);
        let pixel = |(x, y): Point| (bounds.left + zoom * x, bounds.top + zoom * y);
        pen.zoom = zoom;
        let (shapes, strong) = (scene.shapes(&self.arrows), pen.palette.colour(Ink::Strong));
        for (arrow, shape) in &shapes {
            let colour = pen.palette.colour(if arrow.class == "unbalanced" { Ink::Lost } else { Ink::Reference });
            let line: Vec<Point> = evenly(0.0, 1.0, 33).into_iter().map(|t| pixel(bezier(shape.curve, t))).collect();
            let stroke = if arrow.class == "idle" { Pen::dashed } else { Pen::line };
            stroke(pen, &line, colour.to_rgba(), shape.width);
            pen.polygon(shape.head.into_iter().map(pixel), colour.to_rgba());
        }
        for (label, place) in shapes.iter().filter_map(|(_, shape)| shape.label.as_ref()) {
            let ((x, y), half) = (pixel(*place), pen.text_width(label) / 2.0);
            let backing = Rect { left: x - half, right: x + half, ..Rect::at((x, y), 0.45 * pen.font_size()) };
            pen.rectangle(backing, pen.palette.paper.mix(0.8));
            pen.text(label, (x, y), HPos::Center, strong);
        }
        for ((state, &(x, y)), half_width) in self.states.iter().zip(&scene.centres).zip(&scene.half_widths) {
            // A rounded box, `inset` smaller than the state all round.
            let outline = |inset: f64| {
                let (straight, radius) = (half_width - scene.radius, scene.radius - inset);
                let end = |side: f64| {
                    let angles = evenly(0.0, PI, 17).into_iter();
                    angles.map(move |angle| {
                        (x + side * (straight + radius * angle.sin()), y - side * radius * angle.cos())
                    })
                };
                end(1.0).chain(end(-1.0)).chain(end(1.0).take(1)).map(pixel).collect::<Vec<_>>()
            };
            if let Some(colour) = state.ink.map(|ink| pen.palette.colour(ink)) {
                pen.polygon(outline(0.0).into_iter(), pen.palette.paper.to_rgba());
                if state.is_dashed {
                    pen.dashed(&outline(0.0), colour.to_rgba(), 2.0);
                } else {
                    pen.polygon(outline(0.0).into_iter(), colour.mix(0.18));
                    pen.line(&outline(0.0), colour.to_rgba(), 2.0);
                }
                if state.is_absorbing {
                    pen.line(&outline(3.5), colour.to_rgba(), 1.5);
                }
            }
            pen.text(&short(&state.label), pixel((x, y)), HPos::Center, strong);
        }
    }
}
