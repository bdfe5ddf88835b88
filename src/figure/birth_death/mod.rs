//! Figures of a birth–death process.
