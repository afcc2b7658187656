//! Why a rule has no match.
