//! What the engine tells its observers.

use super::customer::Customer;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EventKind {
    Admitted(Customer),
    TurnedAway(Customer),
    Served(Customer),
    GaveUp(Customer),
    /// Under round robin, a customer went to the back of the line.
    TurnEnded,
    /// The time allowed ran out first.
    Nothing,
}

impl EventKind {
    /// Whether a customer left a station, served or not.
    pub(super) fn is_departure(&self) -> bool {
        matches!(self, Self::Served(_) | Self::GaveUp(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Event {
    /// The time since the event before.
    pub elapsed: f64,
    /// The number in the system during that time.
    pub found: usize,
    pub kind: EventKind,
}

/// Measures a run, from within the engine's loop.
pub(in crate::simulator) trait Watcher {
    fn observe(&mut self, event: &Event);

    /// Follows the event in which a customer was `served`, with how long it waited for its service to first start.
    fn observe_start(&mut self, served: &Customer, first_wait: f64);
}

/// Nobody is watching.
impl Watcher for () {
    fn observe(&mut self, _: &Event) {}

    fn observe_start(&mut self, _: &Customer, _: f64) {}
}
