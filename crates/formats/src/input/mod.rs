//! Readers for what people type and paste. They know no solver.

pub mod amount;
pub mod choice;
pub mod clock;
pub(crate) mod date;
pub mod digits;
mod encoding;
pub mod forecast;
pub mod formula;
pub mod heading;
pub mod log;
pub mod matrix;
pub mod number;
mod phrase;
pub mod question;
pub mod rate;
pub(crate) mod stamp;
pub mod table;
pub mod target;
pub mod words;

/// A reader's result. The error is a whole sentence; the caller knows which field it belongs to.
pub type Parsed<T> = Result<T, String>;
