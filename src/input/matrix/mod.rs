//! Reads matrices.
