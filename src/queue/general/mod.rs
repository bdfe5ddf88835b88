//! Queues with general times and disciplines.
