//! The animation: a disc for each customer, which glides towards wherever the run says that the customer is.

use models::queue::Discipline;
use solvers::simulator::{Customer, EventKind, Live};

use super::floor_plan::{FOOT, FloorPlan};
use super::station::{Align, Piece, fixtures, in_service, lettering};
use crate::{Ink, Point};

/// The time in which a disc covers all but 1/e of its way, in seconds.
const EASING: f64 = 0.1;
/// How long a disc that is turned away takes to reach the door, and how long one that leaves takes to fade.
const KNOCK: f64 = 0.35;
const FADE: f64 = 0.7;
const MAX_LEAVING: usize = 60;

/// How things on screen get from place to place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    /// Smoothly, at this multiple of the usual haste.
    Glide(f64),
    /// At once: the run is too fast to follow, or the viewer has asked for less motion.
    Jump,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Status {
    Waiting(usize),
    Seated(usize),
    /// Present, but with no place in the picture.
    Unseen,
    /// On its way out, for so many seconds now.
    Served(f64),
    GaveUp(f64),
    TurnedAway(f64),
}

#[derive(Clone, Copy, Debug)]
struct Sprite {
    customer: Customer,
    at: Point,
    status: Status,
}

impl Sprite {
    fn time_leaving(&self) -> Option<f64> {
        match self.status {
            Status::Served(age) | Status::GaveUp(age) => Some(age),
            Status::TurnedAway(age) => Some(age - KNOCK),
            _ => None,
        }
    }

    fn goal(&self, floor: &FloorPlan) -> Point {
        let below = floor.height - FOOT - 8.0;
        match self.status {
            Status::Waiting(place) => floor.place(place),
            Status::Seated(seat) => floor.seat(seat),
            Status::Unseen => self.at,
            Status::Served(_) => floor.exit(),
            Status::GaveUp(_) => (self.at.0, below),
            Status::TurnedAway(age) if age < KNOCK => (floor.door - 16.0, floor.road),
            Status::TurnedAway(_) => ((floor.door - 50.0).max(12.0), below),
        }
    }
}

#[derive(Default)]
pub(super) struct Sprites {
    pub width: f64,
    height: f64,
    floor: FloorPlan,
    /// The most that have been in service at once, fading slowly so that the seating seldom changes.
    crowd: f64,
    sprites: Vec<Sprite>,
    /// Whether anyone has been given a place yet.
    has_placed: bool,
}

impl Sprites {
    pub fn new(width: f64, height: f64) -> Self {
        Self { width, height, ..Self::default() }
    }

    /// Sends a customer who has come or gone on its way.
    pub fn notice(&mut self, kind: &EventKind) {
        let floor = &self.floor;
        let (customer, status, from) = match *kind {
            EventKind::Admitted(customer) => (customer, Status::Unseen, floor.entrance()),
            EventKind::TurnedAway(customer) => (customer, Status::TurnedAway(0.0), floor.entrance()),
            EventKind::Served(customer) => {
                (customer, Status::Served(0.0), (floor.corner.0 + floor.extent.0, floor.road))
            }
            EventKind::GaveUp(customer) => (customer, Status::GaveUp(0.0), (floor.door, floor.road)),
            EventKind::TurnEnded | EventKind::Nothing => return,
        };
        let has_room = self.sprites.len() < floor.seats + floor.places + MAX_LEAVING;
        match self.sprites.iter_mut().find(|sprite| sprite.customer.id == customer.id) {
            Some(sprite) => *sprite = Sprite { customer, status, ..*sprite },
            None if has_room => self.sprites.push(Sprite { customer, at: from, status }),
            None => {}
        }
    }

    /// Returns whether anything is still on its way.
    pub fn animate(&mut self, live: &Live, seconds: f64, motion: Motion) -> bool {
        let busy = in_service(live);
        self.crowd = (busy as f64).max(self.crowd * (-seconds / 20.0).exp());
        if let Some(servers) = live.queue().servers.filter(|_| live.queue().discipline != Discipline::ProcessorSharing)
        {
            self.crowd = self.crowd.min(servers as f64);
        }
        self.floor = FloorPlan::plan(live.queue(), self.crowd as usize, (self.width, self.height));
        self.assign_places(live);
        let Motion::Glide(haste) = motion else {
            self.sprites.retain(|sprite| sprite.time_leaving().is_none());
            self.sprites.iter_mut().for_each(|sprite| sprite.at = sprite.goal(&self.floor));
            return false;
        };
        let (seconds, mut moving) = (seconds * haste, false);
        for sprite in &mut self.sprites {
            let mut easing = EASING;
            if let Status::Served(age) | Status::GaveUp(age) | Status::TurnedAway(age) = &mut sprite.status {
                *age += seconds;
                easing *= if sprite.time_leaving() > Some(0.0) { 3.0 } else { 1.0 };
                moving = true;
            }
            let (goal, share) = (sprite.goal(&self.floor), 1.0 - (-seconds / easing).exp());
            sprite.at = (sprite.at.0 + share * (goal.0 - sprite.at.0), sprite.at.1 + share * (goal.1 - sprite.at.1));
            moving |= (goal.0 - sprite.at.0).abs() + (goal.1 - sprite.at.1).abs() > 0.2;
        }
        self.sprites.retain(|sprite| sprite.time_leaving().is_none_or(|age| age < FADE));
        moving
    }

    /// Gives each customer in sight its place. Those in service keep their seats.
    fn assign_places(&mut self, live: &Live) {
        let floor = self.floor;
        let occupancy = live.occupancy(floor.seats.max(floor.places));
        let (mut staying, leaving): (Vec<Sprite>, Vec<Sprite>) =
            self.sprites.iter().partition(|sprite| sprite.time_leaving().is_none());
        staying.sort_unstable_by_key(|sprite| sprite.customer.id);
        let known = |customer: &Customer| {
            staying.binary_search_by_key(&customer.id, |sprite| sprite.customer.id).ok().map(|index| staying[index])
        };
        let sprite = |customer: Customer, status| {
            let fresh = Sprite { customer, status, at: (floor.door, floor.road) };
            // One who was out of sight comes from the door, unless the picture is new.
            let at = known(&customer)
                .map_or_else(|| if self.has_placed { fresh.at } else { fresh.goal(&floor) }, |known| known.at);
            Sprite { at, ..fresh }
        };
        let serving = &occupancy.serving[..occupancy.serving.len().min(floor.seats)];
        let held = |customer: &Customer| match known(customer)?.status {
            Status::Seated(seat) if seat < floor.seats => Some(seat),
            _ => None,
        };
        let mut taken = vec![false; floor.seats];
        serving.iter().filter_map(held).for_each(|seat| taken[seat] = true);
        let mut vacant = (0..floor.seats).filter(|&seat| !taken[seat]);
        let seated = serving
            .iter()
            .filter_map(|customer| Some(sprite(*customer, Status::Seated(held(customer).or_else(|| vacant.next())?))));
        let waiting = occupancy
            .waiting
            .iter()
            .take(floor.places)
            .enumerate()
            .map(|(place, &customer)| sprite(customer, Status::Waiting(place)));
        self.sprites = leaving.into_iter().chain(waiting).chain(seated).collect();
        self.has_placed = true;
    }

    pub fn picture(&self, live: &Live) -> Vec<Piece> {
        let mut pieces = fixtures(&self.floor, live, self.crowd);
        pieces.extend(lettering(&self.floor, live));
        let (queue, (in_line, seated)) = (live.queue(), self.floor.radii());
        for sprite in &self.sprites {
            let Customer { class, size, remaining, .. } = sprite.customer;
            let (ink, radius) = match sprite.status {
                Status::Seated(_) | Status::Served(_) => (Ink::Served, seated),
                Status::Waiting(_) | Status::Unseen => (Ink::Waiting, in_line),
                Status::TurnedAway(age) if age < KNOCK => (Ink::Reference, in_line),
                Status::TurnedAway(_) | Status::GaveUp(_) => (Ink::Lost, in_line),
            };
            // Area stands for the service needed, as far as the seats allow.
            let radius = radius * (size / queue.mean_service()).sqrt().clamp(0.5, 1.4);
            let opacity = sprite.time_leaving().map_or(1.0, |age| (2.0 * (1.0 - age / FADE)).clamp(0.0, 1.0));
            let solid = if size > 0.0 { remaining / size } else { 0.0 };
            pieces.push(Piece::Disc { centre: sprite.at, radius, ink, solid, opacity });
            if queue.classes.len() > 1 && seated >= 6.0 && sprite.time_leaving().is_none() {
                let at = if ink == Ink::Served {
                    (sprite.at.0 + 1.05 * seated, sprite.at.1 - seated)
                } else {
                    (sprite.at.0, sprite.at.1 - 1.4 * in_line - 12.0)
                };
                pieces.push(Piece::Text {
                    at,
                    text: (class + 1).to_string(),
                    align: Align::Centre,
                    ink: Ink::Strong,
                    size: 11.0,
                    bold: true,
                });
            }
        }
        pieces
    }
}
