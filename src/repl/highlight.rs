//! Colour, for what is typed and for what is printed.

use ariadne::{Color, Fmt};

use super::call;
use crate::explain::Deed;
use crate::syntax::scan::{Kind, tokens};

const TOP_WORDS: [&str; 10] =
    ["graph", "rule", "dpo", "program", "expect", "use", "from", "on", "gives", "fails"];
pub const RULE_WORDS: [&str; 9] =
    ["lhs", "rhs", "keep", "clone", "unless", "where", "and", "or", "not"];
pub const PROGRAM_WORDS: [&str; 6] = ["if", "try", "then", "else", "skip", "fail"];

const KEYWORD: Color = Color::Magenta;
const FAINT: Color = Color::BrightBlack;

#[derive(Clone, Copy)]
pub struct Palette {
    pub is_on: bool,
}

impl Palette {
    fn paint(self, text: &str, colour: Color) -> String {
        text.fg(self.is_on.then_some(colour)).to_string()
    }

    pub fn command(self, text: &str) -> String {
        self.paint(text, Color::Blue)
    }

    pub fn keyword(self, text: &str) -> String {
        self.paint(text, KEYWORD)
    }

    pub fn faint(self, text: &str) -> String {
        self.paint(text, FAINT)
    }

    pub fn strong(self, text: &str) -> String {
        if self.is_on { format!("\x1b[1m{text}\x1b[0m") } else { text.to_owned() }
    }

    pub fn deed(self, deed: Deed, text: &str) -> String {
        let colour = match deed {
            Deed::Deleted | Deed::Dropped => Color::Red,
            Deed::Cloned | Deed::Copied => Color::Cyan,
            Deed::Merged | Deed::Moved => Color::Magenta,
            Deed::Added => Color::Green,
            Deed::Relabelled | Deed::Set => Color::Yellow,
        };
        self.paint(text, colour)
    }

    /// A command line, or script text whether it parses or not.
    pub fn highlight(self, text: &str) -> String {
        if !self.is_on {
            return text.to_owned();
        }
        if text.trim_start().starts_with(':') {
            let rest = call::parts(text).1;
            return self.command(&text[..text.len() - rest.len()]) + rest;
        }
        let (mut painted, mut done) = (String::new(), 0);
        // Inside a graph block no word is reserved, so keywords go by depth and by the kind of item.
        let (mut depth, mut inner_words): (usize, &[&str]) = (0, &[]);
        for token in tokens(text, 0) {
            let (before, after) = (&text[..token.loc.start], &text[token.loc.end..]);
            let spelling = &text[token.loc.range()];
            let keywords = [&TOP_WORDS[..], inner_words].get(depth).copied().unwrap_or_default();
            let colour = match token.kind {
                Kind::Comment | Kind::OpenComment => Some(FAINT),
                Kind::String | Kind::OpenString => Some(Color::Green),
                Kind::Mark('?' | '@') => Some(Color::Cyan),
                Kind::Word if before.ends_with(['?', '@']) => Some(Color::Cyan),
                Kind::Word if keywords.contains(&spelling) => Some(KEYWORD),
                Kind::Mark('+' | '-' | '±') if depth == 2 && is_polarity(before, after) => {
                    Some(Color::Yellow)
                }
                _ => None,
            };
            match spelling {
                "{" => depth += 1,
                "}" => depth = depth.saturating_sub(1),
                "rule" if depth == 0 => inner_words = &RULE_WORDS,
                "program" if depth == 0 => inner_words = &PROGRAM_WORDS,
                "graph" | "expect" if depth == 0 => inner_words = &[],
                _ => {}
            }
            if let Some(colour) = colour {
                painted += &text[done..token.loc.start];
                painted += &self.paint(spelling, colour);
                done = token.loc.end;
            }
        }
        painted + &text[done..]
    }
}

/// A mark follows a name directly, and begins neither an arrow nor an operand.
fn is_polarity(before: &str, after: &str) -> bool {
    let after = after.trim_start_matches(['+', '-']);
    !before.ends_with([' ', '('])
        && after.chars().next().is_none_or(|next| " :;,}\n".contains(next))
}
