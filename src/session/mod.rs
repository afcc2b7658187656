//! What lies under the public API: a checked script with its files, and the words for how work on it
//! ended. Nothing here knows the terminal.

pub mod choose;
mod conflict;
mod disk;
mod dropped;
mod expect;
pub mod forms;
mod loaded;
mod narrate;
pub mod opened;
mod property;
mod room;
mod save;
mod stops;

pub use disk::{Disk, STANDARD_INPUT, beside, io_problem};
pub use dropped::DroppedAttributes;
pub use expect::check_expect;
pub use loaded::Session;
pub use narrate::{abridged, size, summary};
pub use property::{Exploring, exploration_problem};
pub use room::room_for_copies;
pub use save::{abandon_writes, check_writable, write_atomically};
pub use stops::stop_problem;
