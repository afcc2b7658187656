//! Rules as script text.
