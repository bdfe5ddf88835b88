//! Why a row is left out.

use super::Role;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Reason {
    Total,
    Remark,
    Headings,
    TooManyCells,
    TooFewCells,
    Unreadable(Role),
    Missing(Role),
    Negative(Role),
    NoDate,
    /// Under the order of day and month that the rest of the file has.
    NoSuchDate,
    Stray,
    StartBeforeArrival,
    EndBeforeStart,
    EndBeforeArrival,
    DoesNotAddUp,
    Unwanted,
    OffPeriod,
}

impl Reason {
    /// Whether the row was meant to be used.
    pub fn is_failure(self) -> bool {
        !matches!(self, Self::Total | Self::Remark | Self::Headings | Self::Unwanted)
    }

    /// It follows “because”, for one row or for many.
    pub fn clause(self) -> String {
        let of = |role: Role, flaw: &str| format!("the {} {flaw}", role.caption().to_lowercase());
        match self {
            Self::Total => "totals and averages are not data",
            Self::Remark => "titles and remarks are not data",
            Self::Headings => "repeated headings are not data",
            Self::TooManyCells => "there are more cells than columns",
            Self::TooFewCells => "there are fewer cells than columns",
            Self::Unreadable(role) => return of(role, "could not be read"),
            Self::Missing(role) => return of(role, "is missing"),
            Self::Negative(role) => return of(role, "is negative"),
            Self::NoDate => "the time has no date",
            Self::NoSuchDate => "the date does not exist, with day and month in the order of the others",
            Self::Stray => "the date lies far from all the others",
            Self::StartBeforeArrival => "service starts before the arrival",
            Self::EndBeforeStart => "the end is before the start",
            Self::EndBeforeArrival => "the end is before the arrival",
            Self::DoesNotAddUp => "the wait or the service is longer than the whole stay",
            Self::Unwanted => "the outcome was chosen to be left out",
            Self::OffPeriod => "the time does not fit the length of the other periods",
        }
        .into()
    }

    /// What to do if most rows have it.
    pub fn cure(self) -> &'static str {
        match self {
            Self::TooManyCells => "Put quotation marks around cells that hold a comma, or part the cells with tabs.",
            Self::TooFewCells => "Fill every cell, or part the cells with tabs or commas.",
            Self::Unreadable(Role::Arrival | Role::Start | Role::End | Role::Time | Role::Date) => {
                "Check which column is which, and write times like 2026-03-17 08:30:00, 08:30 or 510."
            }
            Self::Unreadable(Role::Count | Role::Staff) => "Check which column is which, and write plain numbers.",
            Self::Unreadable(_) => "Check which column is which, and write durations like 90, 0:01:30 or 1m 30s.",
            Self::NoSuchDate => "Choose the other order of day and month, or write dates like 2026-03-17.",
            Self::DoesNotAddUp => "Check which column is which, and the unit of the durations.",
            Self::OffPeriod => "Give periods of one length.",
            _ => "Check which column is which.",
        }
    }
}
