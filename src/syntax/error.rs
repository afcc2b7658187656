//! Says in a user's terms why the grammar stopped.

use std::sync::Arc;

use pest::error::{Error, ErrorVariant, InputLocation};

use super::literal;
use super::parse::Rule as G;
use super::scan::{self, Kind, Token};
use crate::diagnostic::{Code, Loc, Problem, Source, closest};

const KEYWORDS: [(G, &str); 18] = [
    (G::kw_use, "use"),
    (G::kw_graph, "graph"),
    (G::kw_from, "from"),
    (G::kw_dpo, "dpo"),
    (G::kw_rule, "rule"),
    (G::kw_lhs, "lhs"),
    (G::kw_where, "where"),
    (G::kw_unless, "unless"),
    (G::kw_keep, "keep"),
    (G::kw_clone, "clone"),
    (G::kw_rhs, "rhs"),
    (G::kw_program, "program"),
    (G::kw_expect, "expect"),
    (G::kw_on, "on"),
    (G::kw_gives, "gives"),
    (G::kw_fails, "fails"),
    (G::kw_then, "then"),
    (G::kw_else, "else"),
];

/// What the parts of the grammar are called for a user, in the order that messages list them.
const PHRASES: [(&[G], &str); 19] = [
    (&[G::chain, G::node, G::member, G::clone_line], "a node"),
    (&[G::name, G::word], "a name"),
    (&[G::string], "text in double quotes"),
    (&[G::digits], "a count"),
    (&[G::label], "a label"),
    (&[G::expr], "a label or an expression"),
    (&[G::sequence, G::choice, G::repeated, G::branch], "a rule or a program"),
    (&[G::arrow], "an arrow"),
    (&[G::arrow_head], "`->`"),
    (&[G::clone_arrow], "`=>`"),
    (&[G::infix], "an operator"),
    (&[G::bang], "`;`, `|`, `!`"),
    (&[G::comma], "`,`"),
    (&[G::separator], "`;` or a new line"),
    (&[G::open_brace, G::block, G::pattern, G::clone_block], "`{`"),
    (&[G::close_paren], "`)`"),
    (&[G::close_bracket], "`]`"),
    (&[G::close_brace], "`}`"),
    (&[G::EOI], "the end"),
];

/// Explains a failure of the grammar, run at `offset` inside the item that begins at `start`.
pub fn explain(source: &Arc<Source>, start: usize, offset: usize, failure: &Error<G>) -> Problem {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = failure.location;
    let expected = match &failure.variant {
        ErrorVariant::ParsingError { positives, .. } => positives.as_slice(),
        ErrorVariant::CustomError { .. } => &[],
    };
    let text = source.text.as_str();
    let found = scan::tokens(text, offset + at).next();
    let stop = Stop { source, text, start, at: offset + at, expected, found };
    stop.bad_token().or_else(|| stop.unclosed()).unwrap_or_else(|| stop.unexpected())
}

struct Stop<'a> {
    source: &'a Arc<Source>,
    text: &'a str,
    start: usize,
    at: usize,
    expected: &'a [G],
    found: Option<Token>,
}

impl Stop<'_> {
    fn error(&self, message: impl Into<String>, loc: Loc, label: impl Into<String>) -> Problem {
        Problem::error(Code::Syntax, message).at(self.source.at(loc), label)
    }

    fn wants(&self, rule: G) -> bool {
        self.expected.contains(&rule)
    }

    /// Just after the last thing before the stop that is not space or a comment.
    fn end_of_previous(&self) -> usize {
        scan::solid_tokens(&self.text[..self.at], self.start)
            .last()
            .map_or(self.at, |token| token.loc.end)
    }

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
                    self.error(format!("unknown escape `{}`", &self.text[escape.range()]), escape, "in this string")
                        .with_help("the escapes are `\\\"`, `\\\\`, `\\n`, `\\t` and `\\u{…}`; write a backslash as `\\\\`"),
                )
            }
            _ => None,
        }
    }

    /// A bracket that is still open where the text ends or the next item starts.
    fn unclosed(&self) -> Option<Problem> {
        let next_item = scan::next_item(self.text, self.start);
        if scan::solid_tokens(self.text, self.at).next().is_some() && self.at < next_item {
            return None;
        }
        let end = next_item.min(self.at);
        let open = scan::open_bracket(self.text, self.start, end)?.loc;
        let opener = &self.text[open.range()];
        let closer = match opener {
            "{" => "}",
            "(" => ")",
            _ => "]",
        };
        let last = scan::solid_tokens(&self.text[..end], open.start).last()?.loc;
        let problem = self.error(format!("this `{opener}` is never closed"), open, "opened here");
        let problem = if last == open {
            problem
        } else {
            problem.at(self.source.at(last), "still open after this")
        };
        Some(problem.with_help(format!("add the closing `{closer}`")))
    }

    /// Whether the stop is where an item should start.
    fn is_at_top(&self) -> bool {
        self.wants(G::kw_use) || self.wants(G::use_item)
    }

    /// Whether the stop is directly inside the braces of a graph or a pattern.
    fn is_in_block(&self) -> bool {
        let Some(open) = scan::open_bracket(self.text, self.start, self.at) else { return false };
        let before = scan::solid_tokens(&self.text[..open.loc.start], self.start).last();
        let keyword = before.map_or("", |token| &self.text[token.loc.range()]);
        self.text[self.start..].starts_with("graph")
            || matches!(keyword, "lhs" | "unless" | "keep" | "rhs" | "on" | "gives")
    }

    fn keywords(&self) -> impl Iterator<Item = &'static str> + '_ {
        let is_top = self.is_at_top();
        let starts_item =
            |word| matches!(word, "use" | "graph" | "rule" | "dpo" | "program" | "expect");
        let fits = move |rule, word| self.wants(rule) || (is_top && starts_item(word));
        KEYWORDS.into_iter().filter(move |&(rule, word)| fits(rule, word)).map(|(_, word)| word)
    }

    fn wanted(&self) -> String {
        let mut phrases: Vec<String> = PHRASES
            .iter()
            .filter(|(rules, _)| rules.iter().any(|&rule| self.wants(rule)))
            .map(|(_, phrase)| phrase.to_string())
            .chain(self.keywords().filter(|&word| word != "dpo").map(|word| format!("`{word}`")))
            .collect();
        match phrases.pop() {
            None => "something else".to_owned(),
            Some(only) if phrases.is_empty() => only,
            Some(last) => format!(
                "{}{} or {last}",
                phrases.join(", "),
                if self.wants(G::separator) { "," } else { "" }
            ),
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
                .error(message, Loc::point(self.end_of_previous()), "missing here")
                .with_help(self.form());
        };
        let spelling = &self.text[loc.range()];
        let found = match kind {
            Kind::Mark(c)
                if c.is_control() || c.is_whitespace() || super::spelling::is_invisible(c) =>
            {
                format!("the invisible character U+{:04X}", c as u32)
            }
            _ => format!("`{}`", &spelling[..spelling.floor_char_boundary(40)]),
        };
        let problem =
            self.error(format!("expected {wanted}, but found {found}"), loc, "not expected here");
        match closest(spelling, self.keywords()) {
            Some(keyword) => problem
                .with_help(format!("did you mean `{keyword}`?"))
                .fix(format!("Change to `{keyword}`"), vec![(loc, keyword.to_owned())]),
            None => problem.with_help(self.hint(kind, loc).unwrap_or_else(|| self.form())),
        }
    }

    /// Advice on the slips that people are known to make.
    fn hint(&self, found: Kind, loc: Loc) -> Option<&'static str> {
        let (before, rest) = (&self.text[..loc.start], &self.text[loc.start..]);
        let ends_statement = self.wants(G::separator);
        let touches_previous = !before.ends_with(char::is_whitespace);
        let after_dash = before.trim_end_matches(scan::is_blank).ends_with('-');
        Some(match found {
            Kind::Mark('“' | '”' | '‘' | '’' | '\'') => {
                "text goes in straight double quotes: `\"like this\"`"
            }
            Kind::Mark('}') if self.is_at_top() => "this brace closes nothing; remove it",
            Kind::Mark('?') => "a variable has a name: `?x`",
            Kind::Mark('@') => {
                "a built-in has arguments, as in `@indeg(n)`, and stands only in a label or a condition"
            }
            Kind::Mark('*' | '+') if self.wants(G::bang) => {
                "`P!` repeats P for as long as it succeeds, and `P^3` three times"
            }
            _ if (rest.starts_with("--") || before.ends_with('-') && rest.starts_with('-'))
                && self.is_in_block() =>
            {
                "edges are directed: write `a -> b`"
            }
            Kind::Mark('#') => "a comment starts with `//`",
            Kind::Mark('&' | '|' | '!') if self.wants(G::infix) || self.wants(G::expr) => {
                "conditions are joined with `and`, `or` and `not`"
            }
            Kind::Mark('=') if self.wants(G::infix) => "to compare, write `==`",
            Kind::Mark('<') if rest.starts_with("<-") => {
                "arrows point to the right: write `b -> a`"
            }
            Kind::Mark('→' | '–' | '—' | '=' | '>') if ends_statement => {
                "an edge is written `a -> b`"
            }
            Kind::Mark('[') if ends_statement => {
                "a label follows a colon, `a: red`, or sits on the arrow, `a -red-> b`"
            }
            Kind::Mark('(') if ends_statement && !touches_previous => {
                "no space comes before a term's `(`: `f(x)`"
            }
            Kind::Mark('+' | '±')
                if ends_statement
                    && !self.wants(G::arrow_head)
                    && rest[loc.end - loc.start..].starts_with(['-', ';', '}', ':']) =>
            {
                "a mark follows the name directly, before any label: `n+-: red`"
            }
            Kind::Mark('+' | '*' | '/' | '%') if ends_statement => {
                "arithmetic in a label needs parentheses, `n: (?x + 1)`; a mark goes before the colon, `n+: red`"
            }
            Kind::Mark('-') if self.wants(G::label) && !after_dash => {
                "arithmetic in a label needs parentheses: `n: (-?x)`"
            }
            _ if self.wants(G::arrow_head)
                || (after_dash && (self.wants(G::label) || !touches_previous)) =>
            {
                "an arrow has no spaces: `->`, `-label->`, `-\"two words\"->`, `-(-3)->`; \
                 arithmetic in a label needs parentheses: `n: (?x - 1)`"
            }
            Kind::Word | Kind::String if ends_statement => {
                "put `;` between two nodes, or quotes round a name or label that is not one word: `\"New York\"`"
            }
            Kind::Mark(',') if self.wants(G::bang) => "`P; Q` runs both, and `P | Q` runs one",
            Kind::Word if self.wants(G::bang) && !self.wants(G::kw_on) => {
                "put `;` or a new line between two steps"
            }
            _ => return None,
        })
    }

    /// The shape of the item that the stop is in.
    fn form(&self) -> &'static str {
        let first = scan::tokens(self.text, self.start)
            .next()
            .map_or("", |token| &self.text[token.loc.range()]);
        match first {
            _ if self.is_at_top() => {
                "a script is a list of items; nodes and edges go inside a graph: `graph g { a -> b }`"
            }
            _ if self.wants(G::expr) || self.wants(G::infix) || self.wants(G::label) => {
                "a label is a word, a string, a number, `()` or a term such as `f(x, 1)`; rules may also use `?x` and `_`"
            }
            _ if self.is_in_block() => {
                "a block holds chains such as `a: red -> b -next-> c`, separated by `;` or new lines"
            }
            "use" => "write `use \"file.psq\"`",
            "graph" => "write `graph NAME { … }` or `graph NAME from \"file\"`",
            "rule" | "dpo" => {
                "write `rule NAME { lhs { … } rhs { … } }`; \
                 `where`, `unless`, and `keep` or `clone` go between the two, in that order"
            }
            "expect" => {
                "write `expect PROGRAM on GRAPH gives GRAPH` or `expect PROGRAM on GRAPH fails`"
            }
            "program" => {
                "write `program NAME { … }`, with steps such as `a; (b | c)!; try d then e else f`"
            }

            _ => "a program has steps such as `a; (b | c)!; d^3; try e then f else g`",
        }
    }
}
