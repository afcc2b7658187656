//! Carrying out what was typed.

use super::commands;
use super::context::{Done, Repl};
use super::entries::Entry;
use super::mistakes::misunderstanding;
use crate::terminal::console::Exit;

impl Repl<'_> {
    /// An error here is the end of the session.
    pub(super) fn enter(&mut self, entry: Entry) -> Done {
        self.doing = entry.title();
        self.insure();
        let done = match entry {
            Entry::Command(line) => commands::dispatch(self, &line),
            Entry::Items { text, lines_before } => {
                match misunderstanding(&text, &self.state.script) {
                    Some(problem) => Err(self.fail(problem)),
                    None => self.define(text, lines_before),
                }
            }
        };
        done.or_else(|exit| if exit == Exit::Success { Err(exit) } else { Ok(()) })
    }
}
