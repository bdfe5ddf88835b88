//! The page's program. `ui/boot.js` calls the entry points that the library exports.

use sojourn as _;

fn main() {}
