//! The laws of the theory, as seeded property tests on random rules and hosts.

mod classical;
mod functoriality;
mod gluing;
mod side_conditions;
mod text;
mod translations;
mod universal;
mod values;
