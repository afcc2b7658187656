//! The theory module.
