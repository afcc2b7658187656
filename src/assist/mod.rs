//! Help with a script that is being written, for any editor: what its names stand for, what fits at
//! the cursor, and what the thing under the pointer does. Nothing here knows a protocol or a file system.

mod completion;
mod cursor;
mod describe;
mod document;
mod hover;
mod lists;
mod mentions;

#[cfg(test)]
mod tests;

pub use completion::{Candidate, complete};
pub use document::{Document, touches};
pub use hover::{Hover, hover};
pub use mentions::{Referent, Sort};
