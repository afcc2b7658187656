//! From a failure of the grammar to a report.

use std::sync::Arc;

use pest::error::{Error, ErrorVariant, InputLocation};

use super::stop::Stop;
use crate::diagnostic::{Loc, Problem, Source, closest};
use crate::syntax::classify::{Inside, Slot};
use crate::syntax::grammar::Rule as G;
use crate::syntax::literal;
use crate::syntax::scan::{Kind, Token};
use crate::syntax::spelling::is_invisible;

/// Explains a failure of the grammar, run at `offset` inside the item, program or formula at `start`.
pub fn explain(
    source: &Arc<Source>,
    start: usize,
    slot: Slot,
    offset: usize,
    failure: &Error<G>,
) -> Problem {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = failure.location;
    let expected = match &failure.variant {
        ErrorVariant::ParsingError { positives, .. } => positives.as_slice(),
        ErrorVariant::CustomError { .. } => &[],
    };
    let stop = Stop::new(source, start, slot, offset + at, expected);
    stop.bad_token()
        .or_else(|| stop.unclosed_section())
        .or_else(|| stop.unclosed())
        .or_else(|| stop.misplaced_section())
        .unwrap_or_else(|| stop.unexpected())
}

impl Stop<'_> {
    fn bad_token(&self) -> Option<Problem> {
        let Token { kind, loc } = self.found?;
        match kind {
            Kind::OpenString => Some(
                self.error("this string is never closed", loc, "its line ends before a closing `\"`")
                    .with_help("close it with `\"`; inside a string, write a line break as `\\n` and a quote as `\\\"`"),
            ),
            Kind::OpenComment => Some(
                self.error("this comment is never closed", Loc::new(loc.start, loc.start + 2), "opened here")
                    .with_help("close it with `*/`"),
            ),
            Kind::String => {
                let at = loc.start + 1 + literal::unescape(&self.text[loc.start + 1..loc.end - 1]).err()?;
                let escape = Loc::new(at, self.text.ceil_char_boundary(at + 2));
                Some(
                    self.error(format!("unknown escape `{}`", self.spelling(escape)), escape, "in this string")
                        .with_help("the escapes are `\\\"`, `\\\\`, `\\n`, `\\t` and `\\u{…}`; write a backslash as `\\\\`")
                        .fix("Double the backslashes", vec![(loc, with_backslashes_doubled(self.spelling(loc)))]),
                )
            }
            _ => None,
        }
    }

    fn unexpected(&self) -> Problem {
        let wanted = self.wanted();
        let Some(Token { kind, loc }) =
            self.found.filter(|token| !matches!(token.kind, Kind::LineEnd | Kind::Comment))
        else {
            let end = if self.found.is_some() { "line" } else { "text" };
            let message = format!("expected {wanted} before the end of the {end}");
            return self
                .error(message, Loc::point(self.previous.loc.end), "missing here")
                .with_help(self.form());
        };
        let spelling = self.spelling(loc);
        let found = match kind {
            Kind::Mark(c) if c.is_control() || c.is_whitespace() || is_invisible(c) => {
                format!("the invisible character U+{:04X}", c as u32)
            }
            _ => format!("`{}`", &spelling[..spelling.floor_char_boundary(40)]),
        };
        let problem =
            self.error(format!("expected {wanted}, but found {found}"), loc, "not expected here");
        if let Some(keyword) = closest(spelling, self.keywords().iter().map(String::as_str)) {
            return problem
                .with_help(format!("did you mean `{keyword}`?"))
                .fix(format!("Change to `{keyword}`"), vec![(loc, keyword.to_owned())]);
        }
        match self.slip(kind, loc) {
            Some(slip) => {
                Problem { fixes: slip.fix.into_iter().collect(), ..problem.with_help(slip.help) }
            }
            None => problem.with_help(self.form()),
        }
    }

    /// The shape of what the stop is in.
    fn form(&self) -> &'static str {
        const PROGRAM: &str =
            "a program has steps such as `a; (b | c)!; d^3; all e; try f(1) then g else h`";
        match (self.frame().inside, self.state.item()) {
            _ if self.is_at_top() => {
                "a script is a list of items; nodes and edges go inside a graph: `graph g { a -> b }`"
            }
            _ if self.state.is_in_formula() => {
                "a formula joins tests with `always`, `eventually`, `until`, `implies` and the like: `always not @exists({ n: bad })`"
            }
            (Inside::Attributes, _) => "attributes are written `{km: 3, \"home town\": oslo}`",
            (Inside::Parameters, _) => {
                "parameters are variables, as in `r(?x, ?y)`; with none, leave out the parentheses"
            }
            (Inside::All, _) => {
                "`all` takes only rules, joined by `|`: `all (r | s)`; to repeat its step, write `all r!`"
            }
            _ if self.wants(G::expr) || self.wants(G::infix) || self.wants(G::label) => {
                "a label is a word, a string, a number, `()` or a term such as `f(x, 1)`; rules may also use `?x` and `_`"
            }
            (Inside::Block("clone"), _) => "a `clone` block holds lines such as `a+ => b * 2`",
            (Inside::Block(_), _) => {
                "a block holds chains such as `a: red -> b -next-> c`, separated by `;` or new lines"
            }
            (Inside::EdgeNames, _) => {
                "a named edge is written `-[e]->`, `-[e: road]->` or `-[e: road {km: ?d}]->`"
            }
            (Inside::Arguments(_), _) => {
                "a query is written `@count({ n -> m } where C)` or `@sum(?w for { n -?w-> m })`"
            }
            (Inside::Rule { is_each: true }, _) => "write `each { lhs { … } rhs { … } }`",
            (_, "rule") if self.frame().keyword == "each" => "write `each { lhs { … } rhs { … } }`",
            (_, "use") => "write `use \"file.psq\"`",
            (_, "graph") => "write `graph NAME { … }` or `graph NAME from \"file\"`",
            (_, "rule" | "dpo") => {
                "write `rule NAME { lhs { … } rhs { … } }`; \
                 `where`, `unless`, `least`, `weight` and `keep` go between the two, in that order"
            }
            (Inside::Script, "expect") => {
                "write `expect PROGRAM on GRAPH`, and then `gives GRAPH`, `fails` or `satisfies FORMULA`"
            }
            (_, "atomic") => "only a program can be atomic: `atomic program NAME { … }`",
            (_, "program") => {
                "write `program NAME { … }`, with steps such as `a; (b | c)!; try d then e else f`"
            }
            _ => PROGRAM,
        }
    }
}

/// A string in which each backslash stands for itself, unless it escapes a quote or a backslash.
fn with_backslashes_doubled(string: &str) -> String {
    let between_pairs =
        string.split("\\\\").map(|text| text.replace('\\', "\\\\").replace("\\\\\"", "\\\""));
    between_pairs.collect::<Vec<_>>().join("\\\\")
}
