//! Advice on the slips that people are known to make.

use super::stop::Stop;
use crate::diagnostic::{Fix, Loc, closest};
use crate::rule::Aggregate;
use crate::syntax::classify::{Class, Inside, Lexeme};
use crate::syntax::grammar::Rule as G;
use crate::syntax::keywords::Group;
use crate::syntax::literal::continues_word;
use crate::syntax::scan::{self, Kind};

pub struct Slip {
    pub help: String,
    pub fix: Option<Fix>,
}

fn say(help: impl Into<String>) -> Option<Slip> {
    Some(Slip { help: help.into(), fix: None })
}

fn mend(help: impl Into<String>, title: impl Into<String>, edits: &[(Loc, &str)]) -> Option<Slip> {
    let edits = edits.iter().map(|&(loc, text)| (loc, text.to_owned())).collect();
    Some(Slip { help: help.into(), fix: Some(Fix { title: title.into(), edits }) })
}

fn change(help: impl Into<String>, loc: Loc, text: &str) -> Option<Slip> {
    mend(help, format!("Change to `{text}`"), &[(loc, text)])
}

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
            Inside::Block(keyword) => self.in_block(keyword, found, loc),
            Inside::EdgeNames if self.wants(G::name) => say(
                "in brackets an edge has a name, `-[e: road]->`; without one, write `-road{km: 3}->`",
            ),
            _ => None,
        };
        special.or_else(|| self.in_program(found, loc)).or_else(|| self.anywhere(found, loc))
    }

    /// Whether no space comes between the previous lexeme and this.
    fn touches(&self, loc: Loc) -> bool {
        self.previous.loc.end == loc.start
    }

    /// The lexemes from an offset up to the first that ends the innermost bracket, or passes the test inside it.
    fn extent(&self, from: usize, ends: impl Fn(&str) -> bool) -> Option<Loc> {
        let (mut depth, mut end) = (0, None);
        for token in scan::solid_tokens(self.item_text(), from.min(self.item_text().len())) {
            match token.kind {
                Kind::Mark('(' | '{' | '[') => depth += 1,
                Kind::Mark(')' | '}' | ']') if depth > 0 => depth -= 1,
                Kind::Mark(')' | '}' | ']') => return Some(Loc::new(from, end?)),
                _ if depth == 0 && ends(self.spelling(token.loc)) => {
                    return Some(Loc::new(from, end?));
                }
                _ => {}
            }
            end = Some(token.loc.end);
        }
        None
    }

    fn in_attributes(&self, found: Kind, loc: Loc) -> Option<Slip> {
        let after_key = self.wants(G::colon);
        match found {
            Kind::Mark('=') if after_key && !self.text[loc.end..].starts_with('=') => mend(
                "a colon follows the key: `{km: 3}`",
                "Change to `:`",
                &[(Loc::new(self.previous.loc.end, loc.end), ":")],
            ),
            Kind::Mark('<' | '>' | '!' | '=') if after_key => {
                say("bind the value and test it: `n {km: ?d}`, and then `where ?d > 3`")
            }
            Kind::Mark('}' | ',') if after_key => {
                let key = self.spelling(self.previous.loc);
                say(format!(
                    "a key needs a value: `{{{key}: _}}` matches any, and `{{{key}: true}}` is a flag"
                ))
            }
            Kind::Word | Kind::Mark('-' | '.') if after_key => {
                say("a key that is not one word goes in quotes: `{\"home town\": oslo}`")
            }
            Kind::Mark(';') => change("attributes are separated by commas", loc, ","),
            Kind::Mark('?') if self.wants(G::attribute) || self.wants(G::key) => {
                say("a key is a word or a string, and never a variable")
            }
            Kind::Mark('.') => say("two dots copy the attributes of an item of `lhs`: `{..e}`"),
            Kind::Mark('+' | '-' | '*' | '/' | '%' | '<' | '>') if self.wants(G::comma) => {
                say("arithmetic in a value needs parentheses: `{age: (?a + 1)}`")
            }
            Kind::Word | Kind::String if self.wants(G::comma) => say(
                "put a comma between two attributes, or quotes round a value that is not one word",
            ),
            _ => None,
        }
    }

    /// `count({ … })`
    fn query_without_sigil(&self, found: Kind, loc: Loc) -> Option<Slip> {
        let open = self.frame().start;
        let start = self.text[..open].trim_end_matches(continues_word).len();
        let builtin =
            Aggregate::ALL.into_iter().find(|it| it.to_string()[1..] == self.text[start..open])?;
        let is_pattern = found == Kind::Mark('{') || self.spelling(loc) == "for";
        is_pattern.then(|| {
            mend(
                format!("a query starts with `@`: `{builtin}(…)`"),
                "Add the `@`",
                &[(Loc::point(start), "@")],
            )
        })?
    }

    fn in_query(&self, builtin: &str, found: Kind, loc: Loc) -> Option<Slip> {
        let first = scan::solid_tokens(self.text, self.frame().start + 1).next()?;
        let after_for =
            self.spelling(self.previous.loc) == "for" && self.previous.class == Class::Keyword;
        let is_plain = matches!(builtin, "@count" | "@exists");
        let has_term = matches!(builtin, "@sum" | "@min" | "@max");
        let start = match found {
            _ if after_for => loc.start,
            _ if is_plain && first.kind == Kind::Word => first.loc.start,
            Kind::Mark('{') if has_term && self.wants(G::kw_for) => {
                return mend(
                    format!("write `{builtin}(?w for {{ … }})`"),
                    "Add `for`",
                    &[(Loc::point(loc.start), "for ")],
                );
            }
            Kind::Mark(',') if self.wants(G::kw_where) && is_plain => {
                return mend(
                    "a condition follows `where`",
                    "Change to `where`",
                    &[(loc, " where")],
                );
            }
            _ if has_term
                && self.wants(G::kw_for)
                && (self.text[loc.start..].starts_with("->")
                    || !matches!(found, Kind::Mark(_))) =>
            {
                return say(format!(
                    "write the value, `for` and the pattern: `{builtin}(?w for {{ n -?w-> m }})`"
                ));
            }
            _ if has_term && first.kind == Kind::Mark('{') => {
                return say(format!("the value comes first: `{builtin}(?w for {{ n -?w-> m }})`"));
            }
            _ => return None,
        };
        let help = format!(
            "a query's pattern goes in braces: `{builtin}({}{{ n -> m }})`",
            if after_for { "?x for " } else { "" }
        );
        match self.extent(start, |word| word == "where") {
            Some(pattern) => mend(
                help,
                "Add the braces",
                &[(Loc::point(start), "{ "), (Loc::point(pattern.end), " }")],
            ),
            None => say(help),
        }
    }

    fn in_block(&self, keyword: &str, found: Kind, loc: Loc) -> Option<Slip> {
        let (before, rest) = (&self.text[..loc.start], &self.text[loc.start..]);
        let previous = self.spelling(self.previous.loc);
        let dashes = Loc::new(
            before.trim_end_matches('-').len(),
            self.text.len() - rest.trim_start_matches('-').len(),
        );
        let is_line = dashes.range().len() > 1
            && !self.text[dashes.end..].starts_with('>')
            && !self.text[..dashes.start].ends_with('<');
        let is_pattern = matches!(keyword, "lhs" | "unless" | "for");
        let ends_statement = self.wants(G::separator);
        match found {
            _ if is_line && keyword == "graph" => change(
                "a host's edges are directed: write `a -> b`, which `<->` in a rule matches either way",
                dashes,
                "->",
            ),
            _ if is_line && is_pattern => change(
                "write `a <-> b` for an edge in either direction, or `a -> b`",
                dashes,
                "<->",
            ),
            _ if is_line => {
                say("write `a -> b` for a new edge, or `a <-> b` to keep one that `lhs` matches so")
            }
            _ if rest.starts_with("<-")
                || (previous == "<-" && self.touches(loc))
                || self.is_after_left_arrow() =>
            {
                say(
                    "arrows point to the right: write `b -> a`; in a rule, `a <-> b` matches either direction",
                )
            }
            Kind::Mark('+' | '*') if previous.ends_with("->") => mend(
                "a path's sign follows its arrow directly: `a ->+ b`",
                "Remove the space",
                &[(Loc::new(self.previous.loc.end, loc.start), "")],
            ),
            Kind::Mark('+' | '*') if self.wants(G::arrow_head) || previous == "-" => say(
                "a path has its sign after the arrow: `a -knows->+ b`; arithmetic in a label needs parentheses",
            ),
            Kind::Mark('{') if self.wants(G::chain) => say(
                "attributes open on the line of their item, after its name and label: `n: red {km: 3}`",
            ),
            Kind::Mark(':') if previous == "}" => {
                say("the label comes before the attributes: `n: red {km: 3}`")
            }
            Kind::Mark('!') if rest.starts_with("!=") && is_pattern => say(
                "two names are two nodes already; in a query, where they may coincide, write `where not @same(a, b)`",
            ),
            Kind::Mark('.') if self.previous.class == Class::Symbol => self.dot(),
            _ if previous == "=" && keyword == "rhs" => {
                let name =
                    before.trim_end().trim_end_matches('=').split_whitespace().next_back()?;
                let (node, key) =
                    name.trim_start_matches(['{', ';']).split_once('.').unwrap_or((name, "km"));
                say(format!(
                    "`=` merges nodes; a label is written `{node}: …`, and an attribute `{node} {{{key}: …}}`"
                ))
            }
            Kind::Mark('→' | '–' | '—' | '=' | '>' | '↔' | '<')
                if ends_statement && self.previous.class == Class::Node =>
            {
                say("an edge is written `a -> b`")
            }
            Kind::Mark('<' | '>' | '=' | '!') if ends_statement => {
                say("a comparison goes after the block: `{ n: ?x } where ?x > 0`")
            }
            Kind::Mark('[') if ends_statement => say(
                "a label follows a colon, `a: red`, or sits on the arrow, `a -red-> b`; attributes go in braces, `a {km: 3}`",
            ),
            _ => None,
        }
    }

    /// `a <-x- b`
    fn is_after_left_arrow(&self) -> bool {
        let line = &self.text[..self.at];
        let line = &line[line.rfind(['\n', ';', '{', '>']).map_or(0, |end| end + 1)..];
        self.wants(G::arrow_head) && line.contains("<-")
    }

    /// `a.km`
    fn dot(&self) -> Option<Slip> {
        let (name, rest) = (self.spelling(self.previous.loc), &self.text[self.previous.loc.end..]);
        let key = rest
            .strip_prefix('.')
            .map(|rest| &rest[..scan::word_length(rest)])
            .filter(|key| !key.is_empty())?;
        match self.state.item() {
            "graph" => say(format!("a label with a dot goes in quotes: `\"{name}.{key}\"`")),
            _ => say(format!(
                "to read an attribute, bind it in the pattern, `{name} {{{key}: ?{key}}}`, and use `?{key}`; text with a dot goes in quotes"
            )),
        }
    }

    fn in_program(&self, found: Kind, loc: Loc) -> Option<Slip> {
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
            _ if !self.wants(G::bang) => None,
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
