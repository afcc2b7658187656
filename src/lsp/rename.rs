//! Renaming, which either keeps the meaning or says why it would not.

use std::collections::HashMap;

use lsp_types::{Range, WorkspaceEdit};
use unicode_normalization::UnicodeNormalization;

use super::analysis::Analysis;
use super::file::File;
use super::navigate::{audience, mentions_in};
use super::workspace::Workspace;
use crate::assist::{Referent, Sort};
use crate::diagnostic::Loc;
use crate::graph::Name;
use crate::syntax::keywords::RESERVED;
use crate::syntax::scan;
use crate::syntax::spelling::is_word;
use crate::syntax::tree::ItemKind;

pub fn prepare(analysis: &Analysis, offset: usize) -> Option<Range> {
    let mention = analysis.file().mention_at(offset)?;
    let Referent { sort, name, .. } = &mention.referent;
    let is_keyword = *sort == Sort::Program
        && name == "break"
        && analysis.definition(&mention.referent).is_none();
    (!is_keyword).then(|| analysis.file().lines.range(mention.loc))
}

pub fn rename(
    analysis: &Analysis,
    workspace: &Workspace,
    offset: usize,
    wish: &str,
) -> Result<WorkspaceEdit, String> {
    let mention = analysis.file().mention_at(offset);
    let referent = &mention.ok_or("there is nothing to rename here")?.referent;
    if referent.sort == Sort::Program && analysis.definition(referent).is_none() {
        return Err(format!("nothing declares `{}`", referent.name));
    }
    let (name, spelling) = new_name(referent, &wish.trim().nfc().collect::<String>())?;
    let mut changes = HashMap::new();
    for file in audience(analysis, workspace, referent) {
        let is_rival = |other: &Referent| {
            other.sort == referent.sort
                && other.name == name
                && overlap(other.scope, referent.scope)
        };
        if let Some(rival) =
            file.mentions().iter().find(|it| it.referent != *referent && is_rival(&it.referent))
        {
            return Err(format!("`{name}` is already in use, {}", whereabouts(&file, rival.loc)));
        }
        if let Some(loc) = hidden_mention(&file, referent) {
            let place = whereabouts(&file, loc);
            return Err(format!(
                "`{}` stands in text that does not parse, {place}; mend that first",
                referent.name
            ));
        }
        let edits: Vec<_> =
            mentions_in(&file, referent).into_iter().map(|loc| file.edit(loc, &spelling)).collect();
        if !edits.is_empty() {
            changes.insert(file.url.clone(), edits);
        }
    }
    Ok(WorkspaceEdit::new(changes))
}

/// What the referent is to be called, and the text that replaces each mention.
fn new_name(referent: &Referent, wish: &str) -> Result<(String, String), String> {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let word = match referent.sort {
        Sort::HostNode => {
            let quoted = wish.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
            let name = quoted.unwrap_or(wish);
            return Ok((name.to_owned(), Name::new(name).to_string()));
        }
        Sort::NodeCopy | Sort::EdgeCopy if is_digits(wish) || is_word(wish) => {
            let base = referent.name.split('.').next().unwrap_or_default();
            return Ok((format!("{base}.{wish}"), wish.to_owned()));
        }
        Sort::Program if RESERVED.contains(&wish) => {
            return Err(format!("a rule or program cannot be called `{wish}`"));
        }
        Sort::Variable => wish.strip_prefix('?').unwrap_or(wish),
        _ => wish,
    };
    match is_word(word) {
        true => Ok((word.to_owned(), word.to_owned())),
        false => Err(format!(
            "`{wish}` is not a word: start with a letter, then use letters, digits and `_`"
        )),
    }
}

fn overlap(one: Loc, other: Loc) -> bool {
    one == other || (one.start < other.end && other.start < one.end)
}

/// Where a graph, rule or program may be named in an item that did not parse.
fn hidden_mention(file: &File, referent: &Referent) -> Option<Loc> {
    let is_global = matches!(referent.sort, Sort::Graph | Sort::Program);
    let broken =
        file.items().iter().filter(|item| is_global && matches!(item.kind, ItemKind::Broken(_)));
    let words =
        broken.flat_map(|item| scan::solid_tokens(&file.text()[..item.loc.end], item.loc.start));
    let known = mentions_in(file, referent);
    let is_name = |loc: &Loc| file.text()[loc.range()].nfc().eq(referent.name.chars());
    words.map(|token| token.loc).find(|loc| is_name(loc) && !known.contains(loc))
}

fn whereabouts(file: &File, loc: Loc) -> String {
    format!("on line {} of {}", file.lines.position(loc.start).line + 1, file.source.name)
}
