//! Simulated time, and which instants count as one.

/// Two readings of the clock that differ by less than this share are one instant.
pub(super) const TIE: f64 = 1e-13;

/// Unlike `f64::min`, this needs no call in WebAssembly.
pub(super) fn earlier(one: f64, other: f64) -> f64 {
    if other < one { other } else { one }
}

/// It restarts with each busy period, so that short services keep their precision late in a long run.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct EventClock {
    /// The time at which it last restarted.
    pub origin: f64,
    /// The reading since then, in which events are scheduled.
    pub now: f64,
}

impl EventClock {
    /// The time since the run began.
    pub fn time(self) -> f64 {
        self.origin + self.now
    }

    /// Sets the reading to zero. No station may have an event scheduled.
    pub fn restart(&mut self) {
        self.origin += std::mem::take(&mut self.now);
    }

    /// Moves on to `reading`, or by `allowed` if that comes first. Returns the time taken, and whether it got there.
    #[inline(always)]
    pub fn advance(&mut self, reading: f64, allowed: f64) -> (f64, bool) {
        let until = if reading > self.now { reading - self.now } else { 0.0 };
        let due = allowed == f64::INFINITY || until <= allowed + TIE * (self.time() + allowed);
        let elapsed = if due { until } else { allowed };
        self.now = if due && reading > self.now { reading } else { self.now + elapsed };
        (elapsed, due)
    }
}
