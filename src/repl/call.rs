//! The arguments of a command.

use std::path::PathBuf;

use crate::syntax::scan::{Kind, Token, solid_tokens};
use crate::terminal::console::{Console, Exit};

/// The command word of a line, without its colon, and the rest.
pub fn parts(line: &str) -> (&str, &str) {
    let line = line.trim_start().trim_start_matches(':');
    line.split_at(line.find(char::is_whitespace).unwrap_or(line.len()))
}

pub struct Call<'a> {
    name: &'static str,
    /// How the command's arguments are written.
    usage: &'static str,
    console: &'a Console,
    /// All that follows the command's name.
    pub text: &'a str,
    words: Vec<String>,
}

impl<'a> Call<'a> {
    pub fn new(
        name: &'static str,
        usage: &'static str,
        text: &'a str,
        console: &'a Console,
    ) -> Self {
        let text = if text.starts_with("// ") { "" } else { text };
        Call { name, usage, console, text, words: words(text) }
    }

    pub fn words(&self) -> Vec<&str> {
        self.words.iter().map(String::as_str).collect()
    }

    /// The rule that the text begins with, which may be `r(1, "a b")` or `all r`, and the number after it.
    pub fn rule(&self) -> Result<(String, Option<u64>), Exit> {
        let closes = |token: &Token| token.kind == Kind::Mark(')');
        let end = solid_tokens(self.text, 0).filter(closes).last().map_or(0, |token| token.loc.end);
        let (call, rest) = (&self.text[..end], words(&self.text[end..]));
        let is_name = |word: &str| !word.starts_with(|c: char| c.is_ascii_digit());
        let (rule, rest) = match &rest[..] {
            rest if end > 0 => (call.to_owned(), rest),
            [all, rule, rest @ ..] if all == "all" && is_name(rule) => {
                (format!("all {rule}"), rest)
            }
            [rule, rest @ ..] => (rule.clone(), rest),
            [] => return Err(self.misused()),
        };
        match rest {
            [] => Ok((rule, None)),
            [number] => Ok((rule, Some(self.number(number, 1)?))),
            _ => Err(self.misused()),
        }
    }

    /// The text before a flag and all that follows it, which may be in single quotes as for a shell.
    pub fn flag(&self, flag: &str) -> Option<(&'a str, &'a str)> {
        let (before, value) = self.text.split_once(flag)?;
        let value = value.trim_start_matches([' ', '=']).trim_end();
        Some((
            before,
            value.strip_prefix('\'').and_then(|it| it.strip_suffix('\'')).unwrap_or(value),
        ))
    }

    /// Any number of rules, such as `grow paint(1, "a b")`. Commas and bars between them are skipped.
    pub fn rules(&self) -> Vec<&str> {
        let (mut rules, mut depth) = (Vec::<std::ops::Range<usize>>::new(), 0);
        for Token { kind, loc } in solid_tokens(self.text, 0) {
            match (kind, rules.last_mut()) {
                (Kind::Mark(',' | '|'), _) if depth == 0 => {}
                (_, Some(rule)) if depth > 0 || rule.end == loc.start => rule.end = loc.end,
                _ => rules.push(loc.range()),
            }
            depth += i32::from(kind == Kind::Mark('(')) - i32::from(kind == Kind::Mark(')'));
        }
        rules.into_iter().map(|rule| &self.text[rule]).collect()
    }

    pub fn misused(&self) -> Exit {
        let Call { name, usage, .. } = self;
        let message = match usage.is_empty() {
            true => format!("`:{name}` takes no arguments"),
            false => format!("this command is written `:{name} {usage}`"),
        };
        self.console.usage(message, format!("`:help {name}` says more"))
    }

    /// The only argument, which may then hold spaces without quotes.
    pub fn path(&self) -> Result<PathBuf, Exit> {
        let text = self.words.join(" ");
        if text.is_empty() { Err(self.misused()) } else { Ok(path(&text)) }
    }

    fn number(&self, word: &str, least: u64) -> Result<u64, Exit> {
        word.parse().ok().filter(|&number| number >= least).ok_or_else(|| {
            let Call { name, usage, .. } = self;
            let message = format!("`{word}` is not a whole number from {least} to {}", u64::MAX);
            self.console.usage(message, format!("this command is written `:{name} {usage}`"))
        })
    }

    pub fn number_or_off(&self, word: &str, least: u64) -> Result<Option<u64>, Exit> {
        (word != "off").then(|| self.number(word, least)).transpose()
    }
}

/// Splits at spaces, up to a comment. Double quotes and backslashes protect spaces, as Tab writes them.
fn words(text: &str) -> Vec<String> {
    let (mut words, mut word, mut is_quoted) = (Vec::new(), String::new(), false);
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        match c {
            '"' => is_quoted = !is_quoted,
            '\\' if cfg!(unix) => word.extend(chars.next()),
            c if c.is_whitespace() && !is_quoted => words.push(std::mem::take(&mut word)),
            c => word.push(c),
        }
    }
    words
        .into_iter()
        .chain([word])
        .filter(|word| !word.is_empty())
        .take_while(|word| word != "//")
        .collect()
}

/// A path as a shell would read it, with `~/` for the home folder.
pub fn path(text: &str) -> PathBuf {
    let in_home = text.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    in_home.unwrap_or_else(|| text.into())
}
