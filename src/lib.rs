//! Queues and Markov chains, solved exactly wherever the theory allows.
//!
//! Build a [`Queue`], a [`Chain`] or a [`Schedule`]. Each step checks its input, so a value that you hold is a valid model.
//!
//! ```
//! use sojourn::{Ask, Queue};
//!
//! // Four arrivals an hour, three servers, and 40 minutes of service each.
//! let queue = Queue::new(4.0, 1.5)?.servers(3)?;
//! assert!((queue.measures()?.p_wait - 0.7975).abs() < 1e-4);
//!
//! let report = queue.solve(&Ask::new().within(0.5)?)?;
//! assert!((report.service_level.unwrap() - 0.3789).abs() < 1e-4);
//! # Ok::<(), sojourn::Error>(())
//! ```
//!
//! Every model that the page knows can be read from JSON as a [`Scenario`], and [`solve()`] gives its [`Report`]. The
//! keys, and the meaning of every measure, are in `docs/scenarios.md`.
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
//! [`fit()`] finds a model in a log of arrivals, services or states.
//!
//! Bad input gives an [`Error`] that names the key at fault and says what to change:
//!
//! ```
//! let error = sojourn::Scenario::from_json(r#"{"lambda": 1, "mu": 1, "s": 5, "K": 3}"#).unwrap_err();
//! assert_eq!(error.field(), "K");
//! ```

#![warn(missing_docs)]

mod library;
#[cfg(feature = "web")]
mod ui;

pub use library::{
    Ask, Chain, Discipline, Distribution, Fit, FitOptions, Observed, Queue, Scenario, Schedule, fit, solve,
};
pub use numerics::error::Error;
pub use solvers::measure::Measures;
pub use solvers::report::{Class, Interval, Method, Report, Simulation};
pub use solvers::schedule::PeriodMeasures;
