//! Figures of shapes and disciplines.
