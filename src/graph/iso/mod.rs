//! Exact isomorphism.
