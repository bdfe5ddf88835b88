//! The Schedule tab's figures.

mod by_period;
mod clock;
mod flat_day;
mod forecast;
mod load;
mod measures;
mod present;
mod presets;
mod solved;
mod staffing;
mod tables;
#[cfg(test)]
mod tests;
mod words;

pub use clock::Clock;
pub use flat_day::flat_day;
pub use forecast::{ReadForecast, Understood};
pub use load::{grabbed, height, load_chart, nudged, painted};
pub use measures::{Quantity, Total};
pub use presets::PRESETS;
pub use solved::{SolveDay, SolvePins, SolvedDay};
pub use staffing::{CheckStaff, PlanReport, Plans, StaffIt};
pub use tables::CompareDays;
pub use words::in_brief;
