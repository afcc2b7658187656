//! The arguments of a command.

use std::path::PathBuf;

use super::commands::Command;
use super::{Done, Repl};
use crate::cli::console::Exit;

pub struct Call<'a> {
    command: &'static Command,
    /// All that follows the command's name.
    pub text: &'a str,
    words: Vec<String>,
}

impl<'a> Call<'a> {
    pub fn new(command: &'static Command, text: &'a str) -> Self {
        let text = if text.starts_with("// ") { "" } else { text };
        Call { command, text, words: words(text) }
    }

    pub fn words(&self) -> Vec<&str> {
        self.words.iter().map(String::as_str).collect()
    }

    pub fn misused(&self, repl: &Repl) -> Exit {
        let Command { name, arguments, .. } = self.command;
        let message = match arguments.is_empty() {
            true => format!("`:{name}` takes no arguments"),
            false => format!("this command is written `:{name} {arguments}`"),
        };
        repl.console.usage(message, format!("`:help {name}` says more"))
    }

    /// The only argument, which may then hold spaces without quotes.
    pub fn path(&self, repl: &Repl) -> Done<PathBuf> {
        let text = self.words.join(" ");
        if text.is_empty() { Err(self.misused(repl)) } else { Ok(path(&text)) }
    }

    pub fn number(&self, word: &str, least: u64, repl: &Repl) -> Done<u64> {
        word.parse().ok().filter(|&number| number >= least).ok_or_else(|| {
            let Command { name, arguments, .. } = self.command;
            let message = format!("`{word}` is not a whole number from {least} to {}", u64::MAX);
            repl.console.usage(message, format!("this command is written `:{name} {arguments}`"))
        })
    }

    pub fn number_or_off(&self, word: &str, least: u64, repl: &Repl) -> Done<Option<u64>> {
        (word != "off").then(|| self.number(word, least, repl)).transpose()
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
