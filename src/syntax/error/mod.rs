//! Says in a user's terms why the grammar stopped.

mod brackets;
mod explain;
mod sections;
mod slips;
mod stop;

pub use explain::explain;
