//! The stated limits on a model. Past one, a request is refused at once.

/// The largest s, K or N.
pub const MAX_COUNT: usize = 10_000_000;
/// Rates lie between these, so that the square of any ratio of two is still far within a double's range.
pub const MIN_RATE: f64 = 1e-30;
pub const MAX_RATE: f64 = 1e30;
/// The most states of a chain.
pub const MAX_STATES: usize = 2000;
/// The most phases of a shape that is given by its rates, each pair of which may be stored.
pub const MAX_PHASES: usize = 100;
/// An Erlang shape is stored as its k alone, so it may have far more phases.
pub const MAX_ERLANG: u64 = 1_000_000;
