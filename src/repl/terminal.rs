//! The session at a terminal: line editing and lasting history.

use std::borrow::Cow;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use rustyline::completion::{Completer, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Behavior, ColorMode, CompletionType, Config, Context, Editor, Helper};

use super::complete::complete;
use super::context::{Done, Repl};
use super::highlight::Palette;
use super::{call, commands, entries};
use crate::api::Script;
use crate::diagnostic::{Code, Problem};
use crate::terminal::watch::survive_interrupts;

const PROMPT: &str = "psq> ";
const MOST_HISTORY: usize = 5000;

pub fn converse(repl: &mut Repl) -> Done {
    let console = repl.console;
    let broken = |error: ReadlineError| {
        console.fail(Problem::error(Code::Io, format!("cannot read from the terminal: {error}")))
    };
    let mut editor = editor(repl.palette).map_err(broken)?;
    let mut history = history_path();
    // There is none the first time.
    history.iter().for_each(|path| drop(editor.load_history(path)));
    survive_interrupts();
    let prompt = (PROMPT, repl.palette.strong(PROMPT));
    let mut was_interrupted = false;
    loop {
        editor.set_helper(Some(Assistant {
            script: repl.state.script.clone(),
            palette: repl.palette,
        }));
        let input = match editor.readline(&prompt) {
            Ok(input) => input,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(ReadlineError::Interrupted | ReadlineError::Signal(_)) => {
                if std::mem::replace(&mut was_interrupted, true) {
                    console.say("To leave, type :quit or press Ctrl-D.");
                }
                continue;
            }
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                console.fail(Problem::error(Code::Encoding, "what was typed is not UTF-8"));
                continue;
            }
            Err(error) => return Err(broken(error)),
        };
        was_interrupted = false;
        // Written at once, so that it outlasts a kill and sessions side by side lose nothing.
        if editor.add_history_entry(input.trim()).unwrap_or(false)
            && let Some(path) = &history
            && let Err(error) = editor.append_history(path)
        {
            let message = format!("the history cannot be kept in `{}`: {error}", path.display());
            let help = "set PSQ_HISTORY to another file, or to nothing";
            console.warn(Problem::warning(Code::Io, message).with_help(help));
            history = None;
        }
        entries::at_one_prompt(&input).into_iter().try_for_each(|entry| repl.enter(entry))?;
    }
}

fn editor(palette: Palette) -> rustyline::Result<Editor<Assistant, FileHistory>> {
    let config = Config::builder()
        .max_history_size(MOST_HISTORY)?
        .completion_type(CompletionType::List)
        .completion_show_all_if_ambiguous(true)
        .color_mode(if palette.is_on { ColorMode::Forced } else { ColorMode::Disabled });
    // With the results going to a file, the prompt still belongs on the terminal.
    let is_redirected = !io::stdout().is_terminal();
    let behavior = if is_redirected { Behavior::PreferTerm } else { Behavior::Stdio };
    Editor::with_config(config.behavior(behavior).build())
}

/// `PSQ_HISTORY`, where empty means no history; else `psq/history` in the user's state folder.
fn history_path() -> Option<PathBuf> {
    let path = match std::env::var_os("PSQ_HISTORY") {
        Some(path) if path.is_empty() => return None,
        Some(path) => PathBuf::from(path),
        None => {
            let state = std::env::var_os("XDG_STATE_HOME").map(PathBuf::from);
            let state = state.filter(|folder| folder.is_absolute());
            state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("psq/history")
        }
    };
    // If this fails, so does the first write, which is reported.
    path.parent().into_iter().for_each(|folder| drop(std::fs::create_dir_all(folder)));
    Some(path)
}

struct Assistant {
    script: Script,
    palette: Palette,
}

impl Helper for Assistant {}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(match entries::needs_more(context.input()) {
            true => ValidationResult::Incomplete,
            false => ValidationResult::Valid(None),
        })
    }
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        input: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        Ok(complete(&input[..at], self.script.checked()))
    }
}

/// Faint text after the cursor, which cannot be accepted as input.
struct Reminder(&'static str);

impl Hint for Reminder {
    fn display(&self) -> &str {
        self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Reminder;

    fn hint(&self, input: &str, at: usize, _: &Context) -> Option<Reminder> {
        if !self.palette.is_on || at < input.len() {
            return None;
        }
        if input.ends_with('\n') {
            return Some(Reminder("  … more, or Ctrl-C to drop it"));
        }
        let awaits_arguments = input.starts_with(':') && call::parts(input).1 == " ";
        commands::named_by(input).filter(|_| awaits_arguments).map(|it| Reminder(it.arguments))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, input: &'l str, _: usize) -> Cow<'l, str> {
        self.palette.highlight(input).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        self.palette.faint(hint).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.palette.is_on && kind != CmdKind::MoveCursor
    }
}
