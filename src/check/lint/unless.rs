//! An `unless` that does not forbid what it seems to.

use crate::check::report::Report;
use crate::rule::Pattern;
use crate::syntax::tree;

pub fn check(_written: &tree::Rule, _lhs: &Pattern, _report: &mut Report) {}
