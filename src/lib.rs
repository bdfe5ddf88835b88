//! Queues and Markov chains, solved exactly wherever the theory allows.
//!
//! Read a [`Scenario`] and an [`Ask`] from JSON, and [`solve()`] gives a [`Report`]. The keys of both, and the meaning
//! of every measure, are in `docs/scenarios.md`.
//!
//! ```
//! use sojourn::{Ask, Method, Scenario, solve};
//!
//! // One server, a customer every five minutes, and four minutes of service each.
//! let queue = Scenario::from_json(r#"{"lambda": "12/h", "mu": "4 min", "unit": "min"}"#)?;
//! let report = solve(&queue, &Ask::from_json(r#"{"states": [0], "times": [0]}"#)?)?;
//!
//! assert_eq!(report.method, Some(Method::Exact));
//! assert!((report.measures.unwrap().w - 20.0).abs() < 1e-9);
//! assert_eq!(report.pi_t, Some(vec![vec![1.0]]));
//! # Ok::<(), sojourn::Error>(())
//! ```
//!
//! Bad input gives an [`Error`] that names the key at fault and says what to change:
//!
//! ```
//! let error = sojourn::Scenario::from_json(r#"{"lambda": 1, "mu": 1, "s": 5, "K": 3}"#).unwrap_err();
//! assert_eq!(error.field(), "K");
//! ```

// Much of the crate serves only the page; the build with `web` checks it for dead code.
#![cfg_attr(not(feature = "web"), allow(dead_code, unused_imports))]

mod birth_death;
mod chain;
mod dist;
mod error;
mod figure;
mod formulas;
mod input;
mod lessons;
mod numerics;
mod order;
mod plot;
mod queue;
mod renewal;
mod report;
mod scenario;
mod sim;
mod sizing;
mod solve;
mod task;
mod timeline;
#[cfg(feature = "web")]
mod ui;
mod work;

pub use error::Error;
pub use report::{Class, Interval, Measures, Method, Report, Simulation};
pub use scenario::{Ask, Scenario};
pub use solve::solve;
