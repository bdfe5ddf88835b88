//! LaTeX's matrices, arrays and tables.

use super::brackets::{group_at, inside};
use super::split::MAX_SIDE;
use super::surroundings::with_surroundings;
use super::{Context, Parsed, TOO_MANY_STATES, WrittenMatrix, layout, split};

/// LaTeX that changes only how a matrix looks.
const DECORATION: &str = r"\hline \toprule \midrule \bottomrule \left \right \displaystyle \phantom{-} \, \; \! $";

pub(super) fn read(text: &str, context: Context) -> Parsed<WrittenMatrix> {
    let is_comment = |line: &str, at: usize| !line[..at].ends_with('\\');
    let uncommented = text.lines().map(|line| {
        &line[..line.match_indices('%').map(|found| found.0).find(|&at| is_comment(line, at)).unwrap_or(line.len())]
    });
    let mut code = uncommented.fold(String::new(), |code, line| code + line + " ");
    let spellings = [("{,}", ","), ("\\%", "%"), ("\\cr", "\\\\")];
    for (from, to) in spellings.into_iter().chain(DECORATION.split(' ').map(|mark| (mark, ""))) {
        if code.contains(from) {
            code = code.replace(from, to);
        }
    }
    let (before, body, after) = body(&code).ok_or("The LaTeX matrix is never closed. Give it up to its \\end.")?;
    let mut rows = Vec::new();
    for line in body.split("\\\\").map(str::trim).filter(|line| !line.is_empty()) {
        if rows.len() > MAX_SIDE {
            return Err(TOO_MANY_STATES.into());
        }
        // `\\[2pt]` only widens the gap between rows.
        let line = line.strip_prefix('[').and_then(|rest| rest.split_once(']')).map_or(line, |(_, rest)| rest);
        rows.push(split::at(line, b"&", MAX_SIDE)?.into_iter().map(without_font).collect());
    }
    let before = before.trim_end().trim_end_matches(['(', '[', '\\']);
    let after = after.trim_start().trim_start_matches([')', ']']);
    WrittenMatrix::from_text(&with_surroundings(layout::arrange(rows, context)?, before, after)?, context)
}

/// What stands before, in and after the innermost environment.
fn body(code: &str) -> Option<(&str, &str, &str)> {
    if let Some(start) = code.find("\\bordermatrix") {
        let span = group_at(code, start + code[start..].find('{')?)?;
        return Some((&code[..start], &code[span.start + 1..span.end - 1], &code[span.end..]));
    }
    let Some(end) = code.find("\\end{") else { return (!code.contains("\\begin{")).then_some(("", code, "")) };
    let start = code[..end].rfind("\\begin{")?;
    let (name, body) = code[start..end].split_once('}')?;
    let mut body = body.trim_start();
    let has_columns = name.ends_with("array") || name.ends_with("tabular");
    if has_columns || name.ends_with('*') {
        body = &body[group_at(body, 0).map_or(0, |columns| columns.end)..];
    }
    Some((&code[..start], body, code[end..].split_once('}')?.1))
}

/// `\text{up}` as `up`.
fn without_font(cell: &str) -> &str {
    let fonts = ["\\textbf", "\\textrm", "\\text", "\\mathrm", "\\mathbf", "\\mbox"];
    fonts.iter().find_map(|font| inside(cell.strip_prefix(font)?)).unwrap_or(cell).trim()
}
