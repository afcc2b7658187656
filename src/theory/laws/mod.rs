//! The laws of the theory, as seeded property tests on random rules and hosts.

mod classical;
mod functoriality;
pub mod random;
mod translations;
mod universal;
