//! Warnings of what is legal, but almost surely not meant. Each comes with a fix.

mod dropped;
mod embed;
mod endless;
mod forbidden;
mod loops;
mod repeated;
mod sigils;

pub use dropped::{copies_like_keys, dropped_labels};
pub use forbidden::never_matches;
pub use loops::{Loop, empty_default_main, endless_default_main, endless_loops};
pub use repeated::{repeated_in_each, repeated_in_unless};
pub use sigils::{
    condition_without_sigil, label_without_sigil, operands_without_sigil, word_without_sigil,
};
