//! A property of runs.

use std::fmt;
use std::sync::Arc;

use crate::api::error::{Diagnostic, Error, attempt};
use crate::api::script::Script;
use crate::check::check_formula;
use crate::diagnostic::{Loc, Place, Source};
use crate::limits::with_room;
use crate::rule;

/// A formula of CTL* that has been checked against a [`Script`]. It displays as its text.
///
/// ```
/// use psq::{Options, Script};
///
/// let script = Script::parse(
///     "graph clock { c: 0 }
///      rule tick { lhs { c: ?hour }  rhs { c: ((?hour + 5) % 12) } }",
/// )?;
/// let (clock, options) = (script.graph("clock").unwrap(), Options::default());
///
/// let noon = script.formula("always eventually @exists({ c: 0 })")?;
/// assert_eq!(script.main().check(&clock, &noon, &options)?.holds(), Some(true));
///
/// let never_three = script.formula("always not @exists({ c: 3 })")?;
/// let space = script.main().check(&clock, &never_three, &options)?;
/// assert_eq!(space.counterexample().unwrap().moves().len(), 3);
/// # Ok::<(), psq::Error>(())
/// ```
#[derive(Clone)]
pub struct Formula {
    source: Arc<Source>,
    warnings: Vec<Diagnostic>,
}

impl Script {
    /// Checks the text of a formula, such as `always not @final`.
    pub fn formula(&self, text: &str) -> Result<Formula, Error> {
        self.formula_from(text, "<formula>")
    }

    /// `origin` is what diagnostics call the text.
    pub(crate) fn formula_from(&self, text: &str, origin: &str) -> Result<Formula, Error> {
        let source = Source::new(origin, text);
        let check = |problems: &mut _| check_formula(&source, self.checked(), problems).map(drop);
        let ((), warnings) = attempt(check)?;
        Ok(Formula { source, warnings })
    }
}

impl Formula {
    /// What the checker warns of in it.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Its meaning in a script, which need not be the one that it was checked against.
    pub(super) fn in_script(&self, script: &Script) -> Result<rule::Formula, Error> {
        let check = |problems: &mut _| {
            with_room(|| check_formula(&self.source, script.checked(), problems))
        };
        attempt(check).map(|(formula, _)| formula)
    }

    pub(super) fn place(&self) -> Place {
        self.source.at(Loc::new(0, self.source.text.len()))
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.source.text)
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Formula").field(&self.source.text).finish()
    }
}
