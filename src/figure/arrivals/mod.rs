//! Figures of the Arrivals tab.
