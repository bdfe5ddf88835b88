//! The stated limits on a model. Past one, a request is refused at once.

/// The largest s, K or N.
pub const MAX_COUNT: usize = 10_000_000;
pub const MIN_RATE: f64 = 1e-30;
pub const MAX_RATE: f64 = 1e30;
/// The most states of a chain.
pub const MAX_STATES: usize = 2000;
pub const MAX_PHASES: usize = 100;
pub const MAX_ERLANG: u64 = 1_000_000;
