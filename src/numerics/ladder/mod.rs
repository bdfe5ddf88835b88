//! Chains on 0, 1, 2, … that step only to a neighbour.

/// The rates of a birth–death chain. State 0 has no deaths, and the last state no births.
pub(crate) trait Ladder {
    fn birth(&self, n: usize) -> f64;
    fn death(&self, n: usize) -> f64;
    /// The last state, or `None` for an endless ladder.
    fn last(&self) -> Option<usize>;
}
