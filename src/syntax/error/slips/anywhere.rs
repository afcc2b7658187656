//! Which advice fits a slip, and the advice that fits anywhere.

use super::slip::{ATTRIBUTES, Slip, change, mend, say};
use crate::diagnostic::{Loc, closest};
use crate::syntax::classify::{Class, Inside};
use crate::syntax::error::stop::Stop;
use crate::syntax::grammar::Rule as G;
use crate::syntax::keywords::Group;
use crate::syntax::scan::{self, Kind};

impl Stop<'_> {
    pub fn slip(&self, found: Kind, loc: Loc) -> Option<Slip> {
        let special = match self.frame().inside {
            Inside::Attributes => self.in_attributes(found, loc),
            Inside::Parameters if found == Kind::Word => mend(
                "a parameter is a variable: `r(?x)`",
                "Add the `?`",
                &[(Loc::point(loc.start), "?")],
            ),
            Inside::Arguments(Some(builtin)) => self.in_query(builtin, found, loc),
            Inside::Arguments(None) => self.query_without_sigil(found, loc),
            Inside::Rule { .. } => self.in_rule(found, loc),
            Inside::Block(keyword) => self.in_block(keyword, found, loc),
            Inside::EdgeNames if self.wants(G::name) => say(
                "in brackets an edge has a name, `-[e: road]->`; without one, write `-road{km: 3}->`",
            ),
            _ => None,
        };
        special.or_else(|| self.in_program(found, loc)).or_else(|| self.anywhere(found, loc))
    }

    fn anywhere(&self, found: Kind, loc: Loc) -> Option<Slip> {
        let (rest, previous) = (&self.text[loc.start..], self.spelling(self.previous.loc));
        let ends_statement = self.wants(G::separator);
        let after_dash = previous == "-";
        let is_formula = self.state.is_in_formula();
        say(match found {
            Kind::Mark('“' | '”' | '‘' | '’' | '\'') => {
                "text goes in straight double quotes: `\"like this\"`"
            }
            Kind::Mark('}') if self.is_at_top() => "this brace closes nothing; remove it",
            Kind::Mark('?') if scan::word_length(&rest[1..]) == 0 => "a variable has a name: `?x`",
            Kind::Mark('?') if self.wants(G::chain) || self.wants(G::node) => {
                "a node's name has no `?`; a variable stands for its label: `n: ?x`"
            }
            Kind::Mark('@') if !self.wants(G::infix) => {
                "a built-in has arguments, as in `@indeg(n)`, and stands only in a label or a condition"
            }
            Kind::Mark('#') => "a comment starts with `//`",
            Kind::Mark('.')
                if matches!(self.previous.class, Class::Symbol | Class::Node)
                    && self.touches(loc) =>
            {
                return self.dot();
            }
            Kind::Mark('=' | '-') if is_formula && rest[1..].starts_with('>') => {
                "in a formula, write `implies`"
            }
            Kind::Mark('{') if self.previous.class == Class::Builtin => {
                return say(format!(
                    "a query has parentheses round its braces: `{previous}({{ … }})`"
                ));
            }
            Kind::Mark(':')
                if self.previous.class == Class::Symbol && self.wants(G::close_paren) =>
            {
                ATTRIBUTES
            }
            Kind::Mark('{') if is_formula => {
                "a pattern is asked for with a query: `@exists({ n: bad })`"
            }
            Kind::Mark('{') if self.wants(G::expr) => {
                "a pattern is asked for with a query, `@exists({ n -> m })`, or forbidden with `unless`"
            }
            Kind::Mark('&' | '|' | '!')
                if self.wants(G::infix) || self.wants(G::expr) || is_formula =>
            {
                "conditions are joined with `and`, `or` and `not`"
            }
            Kind::Mark('=') if self.wants(G::infix) => "to compare, write `==`",
            Kind::Mark('~') if self.wants(G::infix) => {
                "`a ~ b` is a line of a pattern; in a condition, ask `@same(a, b)`"
            }
            Kind::Mark('(') if (ends_statement || self.wants(G::infix)) && !self.touches(loc) => {
                "no space comes before a term's `(`: `f(x)`"
            }
            Kind::Mark('+' | '±')
                if ends_statement
                    && !self.wants(G::arrow_head)
                    && self.text[loc.end..].starts_with(['-', ';', '}', ':']) =>
            {
                "a mark follows the name directly, before any label: `n+-: red`"
            }
            Kind::Mark('+' | '*' | '/' | '%') if ends_statement => {
                "arithmetic in a label needs parentheses, `n: (?x + 1)`; a mark goes before the colon, `n+: red`"
            }
            Kind::Mark('-') if self.wants(G::label) && !after_dash => {
                "arithmetic in a label needs parentheses: `n: (-?x)`"
            }
            _ if self.wants(G::arrow_head) || (self.is_in_block() && after_dash) => {
                "an arrow has no spaces: `->`, `-label->`, `-\"two words\"->`, `-(-3)->`; \
                 arithmetic in a label needs parentheses: `n: (?x - 1)`"
            }
            Kind::Word | Kind::String if ends_statement => {
                "put `;` between two nodes, or quotes round a name or label that is not one word: `\"New York\"`"
            }
            _ if is_formula && self.previous.class == Class::Symbol => {
                let meant = closest(previous, Group::Temporal.words());
                let meant = meant.or((previous == "never").then_some("always not"))?;
                return change(format!("did you mean `{meant}`?"), self.previous.loc, meant);
            }
            _ => return None,
        })
    }
}
