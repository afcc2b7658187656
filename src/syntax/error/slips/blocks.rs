//! Slips in chains and attributes.

use super::slip::{ATTRIBUTES, Slip, change, mend, say};
use crate::diagnostic::Loc;
use crate::syntax::classify::Class;
use crate::syntax::error::stop::Stop;
use crate::syntax::grammar::Rule as G;
use crate::syntax::literal::continues_word;
use crate::syntax::scan::{self, Kind};

const PATHS: &str =
    "a path is `->+`, of one edge or more, or `->*`, of none or more; it has no other bounds";

impl Stop<'_> {
    pub(super) fn in_attributes(&self, found: Kind, loc: Loc) -> Option<Slip> {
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
            Kind::Mark('+' | '*') if after_key => say(
                "bind the old value in `lhs`, `n {km: ?d}`, and write the new one: `n {km: (?d + 1)}`",
            ),
            Kind::Mark('.' | '-' | ':')
                if self.previous.class == Class::Number && self.touches(loc) =>
            {
                say("a value such as a date or a version goes in quotes: `{since: \"2020-01-02\"}`")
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

    pub(super) fn in_block(&self, keyword: &str, found: Kind, loc: Loc) -> Option<Slip> {
        let (before, rest) = (&self.text[..loc.start], &self.text[loc.start..]);
        let previous = self.spelling(self.previous.loc);
        let after_tail = rest.strip_prefix('<').filter(|it| it.starts_with("--"));
        let dashes = match after_tail {
            Some(rest) => Loc::new(loc.end, self.text.len() - rest.trim_start_matches('-').len()),
            None => Loc::new(
                before.trim_end_matches('-').len(),
                self.text.len() - rest.trim_start_matches('-').len(),
            ),
        };
        let is_hyphenated = self.text[..self.previous.loc.start]
            .strip_suffix('-')
            .is_some_and(|it| it.ends_with(continues_word));
        let is_line = dashes.range().len() > 1
            && !self.text[dashes.end..].starts_with('>')
            && !self.text[..dashes.start].ends_with('<');
        let is_pattern = matches!(keyword, "lhs" | "unless" | "for");
        let ends_statement = self.wants(G::separator);
        match found {
            _ if dashes.range().len() > 1 && self.text[dashes.end..].starts_with('>') => {
                mend("an arrow has one dash: `->` or `<->`", "Shorten the arrow", &[(dashes, "-")])
            }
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
            _ if rest.starts_with("<-") || previous == "<-" || self.is_after_left_arrow() => say(
                "arrows point to the right: write `b -> a`; in a rule, `a <-> b` matches either direction",
            ),
            _ if is_hyphenated && self.wants(G::arrow_head) && !rest.starts_with(['-', '>']) => {
                say(
                    "a name or label with a dash goes in quotes, `\"new-york\"`; arithmetic in a label needs parentheses: `n: (?x - 1)`",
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
            Kind::Mark('{')
                if previous.ends_with("->")
                    && rest[1..].starts_with(|c: char| c.is_ascii_digit()) =>
            {
                say(PATHS)
            }
            Kind::Mark('?') if previous.ends_with("->") && self.touches(loc) => say(PATHS),
            Kind::Mark('{') if previous.ends_with("->") => {
                say("an edge has its attributes inside the arrow: `a -{km: 3}-> b`")
            }
            Kind::Mark('{') if previous == ":" => mend(
                "without a label, leave out the colon: `n {km: 3}`",
                "Remove the colon",
                &[(self.previous.loc, "")],
            ),
            Kind::Mark('=' | ':') if self.wants(G::arrow_head) => say(ATTRIBUTES),
            Kind::Mark('(') if self.previous.class == Class::Node && self.touches(loc) => {
                say(ATTRIBUTES)
            }
            _ if previous == "if" && self.previous.class == Class::Symbol && keyword == "rhs" => {
                say("a label that depends on a condition is written `@if(?x > 0, yes, no)`")
            }
            Kind::Mark('{') if self.wants(G::name) => say(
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
    pub(super) fn dot(&self) -> Option<Slip> {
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
}
