//! What people type, paste and save. `input` reads pieces of text; `scenario` makes valid models of them, and
//! reads and writes links and files.

pub mod input;
pub mod scenario;
