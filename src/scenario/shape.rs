//! Reads a shape.

use super::fields::Fields;
use crate::dist::Shape;
use crate::error::Result;

/// The shape under `key`; exponential if there is none.
pub(crate) fn read(fields: &Fields, key: &str) -> Result<Shape> {
    fields
        .get(key)
        .map_or(Ok(Shape::exponential()), |_| Err(fields.error(key, "Only exponential times are supported.")))
}
