//! What one step did to the host.
//!
//! A run rewrites in place, so an account is made in two halves: [`PendingAccount::new`] notes what
//! the step is about to overwrite, and [`PendingAccount::finish`] reads the rest from the result.

mod account;
mod lines;
mod linking;

pub use account::{Account, PendingAccount};
pub use lines::Deed;
