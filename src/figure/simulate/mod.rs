//! Figures of a simulated run.
