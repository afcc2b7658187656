//! Slips among the sections of a rule and the steps of a program.

use super::slip::{Slip, change, mend, say};
use crate::diagnostic::{Loc, closest};
use crate::syntax::classify::{Class, Inside, Lexeme, Slot};
use crate::syntax::error::stop::Stop;
use crate::syntax::grammar::Rule as G;
use crate::syntax::scan::Kind;

impl Stop<'_> {
    pub(super) fn in_rule(&self, found: Kind, loc: Loc) -> Option<Slip> {
        let takes_value = |word: &str| matches!(word, "least" | "most" | "weight");
        let (previous, keyword) = (self.spelling(self.previous.loc), self.frame().keyword);
        match self.spelling(loc) {
            "min" | "minimize" | "minimum" | "smallest" if self.wants(G::kw_least) => {
                change("write `least`", loc, "least")
            }
            "max" | "maximize" | "maximum" | "greatest" if self.wants(G::kw_most) => {
                change("write `most`", loc, "most")
            }
            "for" | "foreach" | "forall" | "all" if self.wants(G::kw_each) => {
                say("write `each { lhs { … } rhs { … } }`")
            }
            ":" | "=" if takes_value(previous) => mend(
                format!("the value follows directly: `{previous} ?x`"),
                "Remove it",
                &[(loc, "")],
            ),
            _ if found == Kind::Mark('{') && takes_value(previous) => {
                say(format!("the value follows without braces: `{previous} ?x`"))
            }
            _ if found == Kind::Mark('{') && previous == keyword && self.wants(G::infix) => {
                say("an expression is missing before this section")
            }
            _ => None,
        }
    }

    pub(super) fn in_program(&self, found: Kind, loc: Loc) -> Option<Slip> {
        let Lexeme { class, loc: before } = self.previous;
        let previous = self.spelling(before);
        let is_after_name = class == Class::Program && self.wants(G::bang);
        match found {
            Kind::Mark('(') if is_after_name && matches!(previous, "each" | "every" | "forall") => {
                change("`all` takes one step at every match", before, "all")
            }
            Kind::Word
                if is_after_name
                    && (matches!(previous, "each" | "every" | "forall")
                        || closest(previous, ["all"]).is_some()) =>
            {
                change("`all` takes one step at every match", before, "all")
            }
            Kind::Mark('(')
                if matches!(class, Class::Program | Class::Builtin) && !self.touches(loc) =>
            {
                mend(
                    "no space comes before the arguments: `r(3)`",
                    "Remove the space",
                    &[(Loc::new(before.end, loc.start), "")],
                )
            }
            Kind::Mark(')')
                if previous == "("
                    && self.wants(G::expr)
                    && matches!(self.frame().inside, Inside::Arguments(None | Some("@final"))) =>
            {
                mend(
                    "with no arguments, leave out the parentheses",
                    "Remove the parentheses",
                    &[(before.to(loc), "")],
                )
            }
            Kind::Mark('@' | '?')
                if self.frame().slot == Slot::Step && previous != "^" && !is_after_name =>
            {
                say(
                    "a program tests with a rule, which succeeds if it matches: `rule big { lhs { } where …  rhs { } }`",
                )
            }
            _ if previous == "^" => say(
                "the count is written in digits; for one that is computed, loop with `!` and `break`",
            ),
            Kind::Word if previous == "atomic" && self.frame().slot == Slot::Body => {
                say("write `atomic program NAME { … }`")
            }
            _ if !self.wants(G::bang) => None,
            Kind::Mark('{') if previous == "all" => say("write `all r`, or `all (r | s)`"),
            _ if matches!(previous, "while" | "repeat" | "loop" | "for") => say(
                "`P!` repeats P for as long as it succeeds; `(P;  if done then break)!` stops sooner",
            ),
            Kind::Mark('*' | '+') => {
                say("`P!` repeats P for as long as it succeeds, and `P^3` three times")
            }
            Kind::Mark(',') => say("`P; Q` runs both, and `P | Q` runs one"),
            Kind::Mark('{') if previous == "atomic" => {
                say("a whole program is atomic: declare `atomic program p { … }`, and call that")
            }
            Kind::Word | Kind::String | Kind::Mark('?')
                if is_after_name && !self.spelling(loc).starts_with(char::is_alphabetic) =>
            {
                say(format!("arguments go in parentheses: `{previous}(3)`"))
            }
            Kind::Word if !self.wants(G::kw_on) => say("put `;` or a new line between two steps"),
            _ => None,
        }
    }
}
