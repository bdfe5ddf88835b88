//! Numerical building blocks that know nothing of queues.

pub(crate) mod analysis;
pub(crate) mod dense;
pub(crate) mod ladder;
mod pmf;

pub(crate) use pmf::Pmf;
