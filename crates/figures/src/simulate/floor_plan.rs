//! The picture's floor plan: a road from left to right, through a door, along the line and into the servers.

use models::queue::{Discipline, Queue};

use crate::Point;

pub(super) const HEIGHT: f64 = 168.0;
/// The room above and below the floor, for lettering.
const HEAD: f64 = 42.0;
pub(super) const FOOT: f64 = 24.0;

/// The distances between seats, from the most generous down.
const PITCHES: [f64; 7] = [46.0, 34.0, 25.5, 20.0, 16.0, 12.5, 10.0];
const MAX_SEATS: usize = 300;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Seating {
    /// A box for each server.
    #[default]
    Servers,
    /// One open area, for customers who share the servers or have too many to draw.
    Pool,
    /// A level in a tank, for more customers than can be drawn.
    Tank,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct FloorPlan {
    pub width: f64,
    pub height: f64,
    /// The height of the road.
    pub road: f64,
    pub door: f64,
    /// The head of the line.
    pub gate: f64,
    /// How many places in line are drawn, and how far apart.
    pub places: usize,
    pub place_pitch: f64,
    /// How many may wait in line; `None` for any number.
    pub room: Option<usize>,
    pub seating: Seating,
    pub seats: usize,
    pub seat_pitch: f64,
    rows: usize,
    /// The top left corner of the seats, and their width and height.
    pub corner: Point,
    pub extent: Point,
}

impl FloorPlan {
    /// `crowd` is the most customers that have been in service at once.
    pub fn plan(queue: &Queue, crowd: usize, (width, height): Point) -> Self {
        let narrow = width < 600.0;
        let (margin, left) = if narrow { (44.0, 0.6 * width) } else { (0.1 * width, 0.62 * width) };
        let space = (width - margin - left, height - HEAD - FOOT);
        let fit = |length: f64, pitch: f64| ((length / pitch) as usize).max(1);
        let most = |pitch: f64| (fit(space.0, pitch) * fit(space.1, pitch)).min(MAX_SEATS);
        let (tightest, shared) = (PITCHES[PITCHES.len() - 1], queue.discipline == Discipline::ProcessorSharing);
        let (seating, seats) = match queue.servers {
            Some(servers) if !shared && servers <= most(tightest) && crowd <= servers => (Seating::Servers, servers),
            _ if crowd > most(tightest) => (Seating::Tank, 0),
            _ => (
                Seating::Pool,
                PITCHES[1..].iter().map(|&pitch| most(pitch)).find(|&seats| seats >= crowd).unwrap_or(0),
            ),
        };
        // A few servers stand in one column, as in the textbooks.
        let suits = |&pitch: &f64| seats <= if seats <= 4 { fit(space.1, pitch) } else { most(pitch) };
        let seat_pitch = PITCHES.into_iter().find(suits).unwrap_or(tightest);
        let columns = seats.div_ceil(fit(space.1, seat_pitch)).max(1);
        let rows = seats.div_ceil(columns).max(1);
        let extent =
            if seating == Seating::Tank { space } else { (columns as f64 * seat_pitch, rows as f64 * seat_pitch) };

        let gate = left - if narrow { 12.0 } else { 30.0 };
        let room = match queue.servers {
            Some(servers) if !shared => queue.last_state().map(|last| last.saturating_sub(servers)),
            _ => Some(0),
        };
        let (length, (closest, widest)) = (gate - margin - 18.0, if narrow { (15.0, 26.0) } else { (17.0, 36.0) });
        let place_pitch = (length / room.map_or(15.0, |room| room as f64)).clamp(closest, widest);
        let places = fit(length + 1e-6, place_pitch).min(room.unwrap_or(usize::MAX));
        let road = HEAD + space.1 / 2.0;
        let (door, corner) = (gate - places as f64 * place_pitch, (left, road - extent.1 / 2.0));
        Self {
            width,
            height,
            road,
            door,
            gate,
            places,
            place_pitch,
            room,
            seating,
            seats,
            seat_pitch,
            rows,
            corner,
            extent,
        }
    }

    /// The `index`th place in line, from its head.
    pub fn place(&self, index: usize) -> Point {
        (self.gate - (index as f64 + 0.5) * self.place_pitch, self.road)
    }

    pub fn seat(&self, index: usize) -> Point {
        let (column, row) = ((index / self.rows) as f64, (index % self.rows) as f64);
        (self.corner.0 + (column + 0.5) * self.seat_pitch, self.corner.1 + (row + 0.5) * self.seat_pitch)
    }

    pub fn entrance(&self) -> Point {
        ((self.door - 150.0).max(8.0), self.road)
    }

    pub fn exit(&self) -> Point {
        ((self.corner.0 + self.extent.0 + 150.0).min(self.width - 8.0), self.road)
    }

    /// Under the floor, those turned away are counted to the left of this and those who give up to the right.
    pub fn divide(&self) -> f64 {
        (self.door + 8.0).max(140.0)
    }

    /// The radius of a customer of average size, in line and in a seat.
    pub fn radii(&self) -> (f64, f64) {
        ((0.33 * self.place_pitch).min(11.0), (0.29 * self.seat_pitch).min(11.0))
    }
}
