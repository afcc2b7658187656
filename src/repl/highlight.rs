//! Colour, for what is typed and for what is printed.

use ariadne::{Color, Fmt};

use super::call;
use crate::explain::Deed;
use crate::syntax::classify::{Class, Lexeme, lexemes};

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
        for Lexeme { class, loc } in lexemes(text) {
            let spelling = &text[loc.range()];
            let colour = match class {
                Class::Comment => FAINT,
                Class::Variable | Class::Builtin => Color::Cyan,
                Class::Keyword => KEYWORD,
                Class::Mark => Color::Yellow,
                _ if spelling.starts_with('"') => Color::Green,
                _ => continue,
            };
            painted += &text[done..loc.start];
            painted += &self.paint(spelling, colour);
            done = loc.end;
        }
        painted + &text[done..]
    }
}
