//! What newcomers type in place of a command or an item.

use super::commands;
use crate::api::Script;
use crate::diagnostic::{Code, Problem};
use crate::syntax::keywords::Group;
use crate::syntax::scan::{Kind, solid_tokens};

/// Advice for text that is plainly no item.
pub fn misunderstanding(text: &str, script: &Script) -> Option<Problem> {
    let first = solid_tokens(text, 0).next()?;
    let (word, rest) = (&text[first.loc.range()], text[first.loc.start..].trim_end());
    if Group::Item.find(word).is_some() || rest.contains('\n') || rest.len() > 200 {
        return None;
    }
    let is_command = commands::COMMANDS.iter().any(|command| command.name == word);
    let is_program = script.program(rest).is_ok();
    let help = match first.kind {
        _ if is_program => format!("to run it, type `:run {rest}`"),
        _ if script.graph(rest).is_some() => {
            format!("try `:show {rest}` or `:host {rest}`")
        }
        _ if (is_command || word == "exit") && !rest.contains("->") => {
            format!("a command starts with a colon: `:{rest}`")
        }
        Kind::Mark('{') => format!("a graph needs a name: `graph g {rest}`"),
        _ if rest.contains("->") && !rest.contains('{') => {
            format!("a graph is written `graph g {{ {rest} }}`")
        }
        _ => return None,
    };
    let message = format!("`{rest}` is neither a command nor an item of a script");
    Some(Problem::error(Code::Syntax, message).with_help(help))
}
