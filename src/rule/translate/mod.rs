//! The translations between the forms of a rule.
