//! Groups in brackets of any kind.

use std::ops::Range;

/// The span, brackets included, of the group that opens at `start`.
pub(super) fn group_at(text: &str, start: usize) -> Option<Range<usize>> {
    let mut depth = 0;
    let length = text.as_bytes()[start..].iter().position(|byte| {
        depth += i32::from(matches!(byte, b'(' | b'[' | b'{')) - i32::from(matches!(byte, b')' | b']' | b'}'));
        depth <= 0
    })?;
    (length > 0).then_some(start..start + length + 1)
}

/// The inside of a text that is one group in brackets.
pub(super) fn inside(text: &str) -> Option<&str> {
    (group_at(text, 0)?.end == text.len()).then(|| &text[1..text.len() - 1])
}
