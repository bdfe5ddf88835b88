//! Runs tasks without freezing the page: within the frame if they fit, and otherwise in a worker.

pub(crate) mod blob_store;
mod computed;
pub(crate) mod offload;
mod scheduler;
mod wire;
mod worker;

pub(crate) use computed::{Computed, run_once, use_task};
pub(crate) use scheduler::{Lag, Pending, expect_change};
pub(crate) use wire::{Entry, entry, serve};
pub(crate) use worker::set_spawner;
