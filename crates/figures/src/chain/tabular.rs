//! A table with a row for each state.

use serde::{Deserialize, Serialize};

use crate::format;
use crate::table::csv_text;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tabular {
    pub caption: String,
    /// The first heads the rows' names.
    pub headings: Vec<String>,
    pub rows: Vec<(String, Vec<f64>)>,
    /// Whether the values are probabilities to be shaded.
    pub is_shaded: bool,
}

impl Tabular {
    /// From columns, each with its heading and a value for each of `labels`.
    pub(crate) fn from_columns(
        caption: impl Into<String>,
        labels: &[String],
        columns: Vec<(String, Vec<f64>)>,
    ) -> Self {
        let row =
            |(state, label): (usize, &String)| (label.clone(), columns.iter().map(|column| column.1[state]).collect());
        Self {
            caption: caption.into(),
            rows: labels.iter().enumerate().map(row).collect(),
            headings: ["State".to_owned()].into_iter().chain(columns.into_iter().map(|column| column.0)).collect(),
            is_shaded: false,
        }
    }

    /// Full precision. The byte-order mark lets spreadsheets read Greek letters.
    pub fn csv(&self) -> String {
        let number = |&value: &f64| if value.is_infinite() { "inf".to_owned() } else { format::typed(value, 17) };
        let line = |cells: Vec<String>| cells.join(",") + "\r\n";
        let rows = self
            .rows
            .iter()
            .map(|(name, values)| line([csv_text(name)].into_iter().chain(values.iter().map(number)).collect()));
        format!(
            "\u{feff}{}{}",
            line(self.headings.iter().map(|heading| csv_text(heading)).collect()),
            rows.collect::<String>()
        )
    }
}
