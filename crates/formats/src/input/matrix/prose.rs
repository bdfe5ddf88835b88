//! The lines around a pasted table that hold none of its values.

use models::message::listed;

/// The most lines of text above or below the values.
pub(crate) const MAX_PROSE: usize = 12;

/// Whether a line is a rule, a code fence, or a spreadsheet's note of its separator.
pub(crate) fn is_decoration(line: &str) -> bool {
    let is_rule = (line.contains("---") || line.contains("===")) && is_drawn(line);
    is_rule || ["sep=", "\"sep=", "```"].iter().any(|start| line.starts_with(start))
}

fn is_drawn(line: &str) -> bool {
    line.chars().all(|mark| "-=+|: ".contains(mark))
}

/// Whether a line among those of a matrix is empty, a comment, a prompt, or decoration.
pub(super) fn is_ornament(line: &str) -> bool {
    let text = line.trim();
    let is_error_cell =
        ["#DIV/", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"].iter().any(|code| text.starts_with(code));
    let is_comment =
        !is_error_cell && text.strip_prefix(['#', '%']).is_some_and(|rest| !rest.starts_with(['\t', ';', ',']));
    // Markdown's colons align a column.
    let is_alignment = is_drawn(text) && (text.contains(":-") || text.contains("-:"));
    // MATLAB prints the matrix's name, and then prompts again.
    let is_name = text
        .strip_suffix('=')
        .is_some_and(|name| name.trim_end().chars().all(|mark| mark.is_alphanumeric() || mark == '_'));
    let is_prompt = is_name || text == ">" || (text.starts_with(">>") && !text.contains(char::is_numeric));
    (text.is_empty() && !line.contains('\t')) || is_prompt || is_comment || is_alignment || is_decoration(text)
}

/// The note that says which lines were left out, and as `what`.
pub(crate) fn skipped_as(what: &str, lines: &[impl AsRef<str>]) -> Option<String> {
    let lines: Vec<&str> = lines.iter().map(AsRef::as_ref).collect();
    (!lines.is_empty()).then(|| format!("Skipped as {what}: {}.", listed(&lines)))
}

pub(super) fn skipped(lines: &[impl AsRef<str>]) -> Option<String> {
    skipped_as("a title or a note", lines)
}
