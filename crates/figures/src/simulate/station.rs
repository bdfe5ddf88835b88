//! Everything in the picture but the customers: the road, the line, the servers and the counts.

use models::queue::Discipline;
use solvers::simulator::Live;

use super::floor_plan::{FloorPlan, Seating};
use crate::{Ink, Point, format, round_up};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

/// One thing to paint. Later pieces cover earlier ones.
#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Line {
        from: Point,
        to: Point,
        ink: Ink,
        width: f64,
        opacity: f64,
    },
    /// A rounded rectangle, outlined, and filled with the opacity `fill`.
    Box {
        corner: Point,
        extent: Point,
        ink: Ink,
        fill: f64,
    },
    /// A pale disc, of which the share `solid` is filled in like a clock face.
    Disc {
        centre: Point,
        radius: f64,
        ink: Ink,
        solid: f64,
        opacity: f64,
    },
    Text {
        at: Point,
        text: String,
        align: Align,
        ink: Ink,
        size: f64,
        bold: bool,
    },
}

pub(super) fn fixtures(floor: &FloorPlan, live: &Live, crowd: f64) -> Vec<Piece> {
    let FloorPlan { road, door, gate, corner, extent, place_pitch, seat_pitch, .. } = *floor;
    let queue = live.queue();
    let line = |from, to, ink, width, opacity| Piece::Line { from, to, ink, width, opacity };
    let arrow = |from: f64, to: f64| {
        [((from, road), (to, road)), ((to - 7.0, road - 5.0), (to, road)), ((to - 7.0, road + 5.0), (to, road))]
            .map(|(from, to)| line(from, to, Ink::Reference, 1.5, 0.6))
    };
    let mut pieces = [arrow(floor.entrance().0, door - 8.0), arrow(corner.0 + extent.0 + 8.0, floor.exit().0)].concat();
    let half = (0.55 * place_pitch).max(13.0);
    if floor.places > 0 {
        pieces
            .extend([-half, half].map(|side| line((door, road + side), (gate, road + side), Ink::Reference, 1.5, 1.0)));
        pieces.extend((0..floor.places).map(|place| {
            let x = gate - place as f64 * place_pitch;
            line((x, road - half), (x, road + half), Ink::Reference, 1.0, 0.35)
        }));
    }
    if queue.can_be_full() && queue.capacity.is_some_and(|capacity| live.present() >= capacity) {
        pieces.push(line((door, road - half - 3.0), (door, road + half + 3.0), Ink::Lost, 4.0, 1.0));
    }
    if floor.seating == Seating::Servers {
        let side = 0.92 * seat_pitch;
        pieces.extend((0..floor.seats).map(|seat| {
            let (x, y) = floor.seat(seat);
            Piece::Box {
                corner: (x - side / 2.0, y - side / 2.0),
                extent: (side, side),
                ink: Ink::Reference,
                fill: 0.08,
            }
        }));
    } else {
        pieces.push(Piece::Box { corner, extent, ink: Ink::Reference, fill: 0.08 });
    }
    if floor.seating == Seating::Tank {
        let shown =
            queue.servers.map(|servers| servers as f64).filter(|&servers| (crowd..4.0 * crowd).contains(&servers));
        let level = in_service(live) as f64 / shown.unwrap_or_else(|| round_up(1.2 * crowd));
        pieces.push(Piece::Box { corner, extent: (extent.0 * level, extent.1), ink: Ink::Served, fill: 0.7 });
    }
    pieces
}

pub(super) fn lettering(floor: &FloorPlan, live: &Live) -> Vec<Piece> {
    let (queue, totals) = (live.queue(), live.totals());
    let text = |at, text, align, ink, size, bold| Piece::Text { at, text, align, ink, size, bold };
    let count = |count: u64| format::whole(count as usize);
    let (busy, wide) = (in_service(live), floor.width >= 600.0);
    let waiting = live.present() - busy;
    let out_of = |count: usize, limit: Option<usize>| match limit.filter(|&limit| wide || limit < 100) {
        Some(limit) => format!("{} of {}", format::whole(count), format::whole(limit)),
        None => format::whole(count),
    };
    let shared = queue.discipline == Discipline::ProcessorSharing;
    let seats = if shared { ("Sharing", format::whole(busy)) } else { ("In service", out_of(busy, queue.servers)) };
    let mut counters = vec![
        (
            floor.entrance().0.min(floor.gate - 190.0).max(4.0),
            Align::Left,
            "Arrived",
            count(totals.arrived),
            Ink::Strong,
        ),
        (floor.corner.0, Align::Left, seats.0, seats.1, Ink::Served),
        (
            floor.exit().0.max(floor.corner.0 + 210.0).min(floor.width - 4.0),
            Align::Right,
            "Served",
            count(totals.served),
            Ink::Strong,
        ),
    ];
    if floor.room != Some(0) || waiting > 0 {
        counters.push((floor.gate, Align::Right, "Waiting", out_of(waiting, floor.room), Ink::Waiting));
    }
    let mut pieces = Vec::new();
    for (x, align, caption, number, ink) in counters {
        pieces.push(text((x, 9.0), caption.to_owned(), align, Ink::Reference, 12.0, false));
        pieces.push(text((x, 26.0), number, align, ink, if wide { 17.0 } else { 13.0 }, true));
    }
    if waiting > floor.places {
        let more = format!("+ {} more", format::whole(waiting - floor.places));
        pieces.push(text(
            (floor.door.min(floor.gate - 90.0), floor.road + 32.0),
            more,
            Align::Left,
            Ink::Waiting,
            12.0,
            true,
        ));
    }
    let foot = floor.height - 10.0;
    if queue.can_be_full() || totals.turned_away > 0 {
        pieces.push(text(
            (floor.divide(), foot),
            format!("{} turned away", count(totals.turned_away)),
            Align::Right,
            Ink::Lost,
            13.0,
            false,
        ));
    }
    if queue.theta > 0.0 || totals.gave_up > 0 {
        pieces.push(text(
            (floor.divide() + 24.0, foot),
            format!("{} gave up", count(totals.gave_up)),
            Align::Left,
            Ink::Lost,
            13.0,
            false,
        ));
    }
    pieces
}

/// How many are being served, which under processor sharing is everyone.
pub(super) fn in_service(live: &Live) -> usize {
    match live.queue().servers {
        Some(servers) if live.queue().discipline != Discipline::ProcessorSharing => live.present().min(servers),
        _ => live.present(),
    }
}

/// The picture in words.
pub(super) fn description(live: &Live) -> String {
    let totals = live.totals();
    let [arrived, served, turned_away, gave_up] = [totals.arrived, totals.served, totals.turned_away, totals.gave_up];
    format!(
        "The queue as it runs: {} in the system now. So far {arrived} arrived, \
         {served} were served, {turned_away} were turned away and {gave_up} gave up.",
        live.present()
    )
}
