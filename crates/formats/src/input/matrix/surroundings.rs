//! What code does to the matrix that it holds.

use models::message::quoted;

use super::cells::is_number;
use super::{MatrixText, Parsed};
use crate::input::formula::names;

/// Applies a factor or a transpose that stands beside the matrix, as in `1/4 * [...]'`.
pub(super) fn with_surroundings<'a>(mut matrix: MatrixText<'a>, before: &str, after: &str) -> Parsed<MatrixText<'a>> {
    let statement = before.trim_end().rsplit(['\n', '=', ';', ':']).next().unwrap_or_default();
    let mut before = statement.rsplit("<-").next().unwrap_or_default().trim();
    while let Some(call) = before.strip_suffix(['(', '[']) {
        before = call.trim_end_matches(|mark: char| mark.is_ascii_alphabetic() || "._".contains(mark));
        let function = call[before.len()..].rsplit('.').next().unwrap_or_default();
        matrix.transposed ^= function == "t" || function.eq_ignore_ascii_case("transpose");
        before = before.trim_end();
    }
    let factor = before.trim_end_matches(['*', '.', '×', '·']).trim_end_matches("\\cdot").trim();
    let is_factor = (factor.len() < before.len() && !before.ends_with('.'))
        || factor.starts_with("\\frac")
        || is_number(factor)
        || names::symbol(&names::key(factor)).chars().map(|letter| !letter.is_ascii()).eq([true]);
    if is_factor {
        matrix.factor = Some(format!("({factor})"));
    }

    let statement = after.split(['\n', ';']).next().unwrap_or_default();
    let mut after = statement.split("//").next().unwrap_or_default().trim();
    if after.starts_with(',') {
        after = after.split_once(')').map_or("", |(_, rest)| rest);
    }
    after = after.trim_start_matches([')', ']', ' ']);
    if let Some(rest) = ["'", ".'", ".T", "^T", "^{T}", "^\\top"].iter().find_map(|mark| after.strip_prefix(mark)) {
        (matrix.transposed, after) = (!matrix.transposed, rest.trim());
    }
    match after.trim_start_matches('.') {
        scale if scale.starts_with(['*', '/']) && !scale[1..].trim().contains([' ', '+', '*']) => {
            matrix.factor = Some(format!("({}{scale})", matrix.factor.as_deref().unwrap_or("1")));
        }
        sum if sum.starts_with(['*', '/', '+', '-', '^', '@']) => {
            return Err(format!("{} after the matrix cannot be worked out here. Give the result.", quoted(sum)));
        }
        _ => {}
    }
    Ok(matrix)
}
