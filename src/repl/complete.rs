//! What Tab offers.

use std::collections::BTreeSet;

use rustyline::completion::{FilenameCompleter, Pair};

use super::call;
use super::commands::{self, Offer};
use crate::assist;
use crate::check::Script;
use crate::rule::Program;
use crate::syntax::spelling::continues_word;

/// Where the completed text starts, and the candidates, for the input up to the cursor.
pub fn complete(before: &str, script: &Script) -> (usize, Vec<Pair>) {
    let line = before.rsplit('\n').next().unwrap_or(before);
    let is_command = line.trim_start().starts_with(':');
    let arguments = call::parts(line).1;
    if is_command && arguments.is_empty() {
        let word = call::parts(line).0;
        let pair = |command: &commands::Command| Pair {
            display: format!(":{}", command.name),
            replacement: format!(
                "{}{}",
                command.name,
                if command.arguments.is_empty() { "" } else { " " }
            ),
        };
        return (before.len() - word.len(), commands::starting_with(word).map(pair).collect());
    }
    if !is_command {
        return in_item(before, script);
    }
    let offers = command_offers(line, arguments);
    let start =
        before.trim_end_matches(|c| continues_word(c) || matches!(c, '\'' | '@' | '-')).len();
    let paths = offers
        .contains(&Offer::Paths)
        .then(|| FilenameCompleter::new().complete_path(before, before.len()).ok());
    let (path_start, mut pairs) = paths.flatten().unwrap_or((start, Vec::new()));
    if path_start != start {
        return (path_start, pairs);
    }
    let words = offers.iter().flat_map(|&offer| spell(offer, script));
    pairs.splice(..0, starting_with(&before[start..], words));
    (start, pairs)
}

fn in_item(before: &str, script: &Script) -> (usize, Vec<Pair>) {
    let found = assist::complete(before, before.len(), script);
    if found.path.is_some() {
        return FilenameCompleter::new().complete_path(before, before.len()).unwrap_or_default();
    }
    let words = found.candidates.into_iter().map(|candidate| candidate.text);
    (found.typed.start, starting_with(&before[found.typed.range()], words))
}

fn starting_with(typed: &str, words: impl Iterator<Item = String>) -> Vec<Pair> {
    let words: BTreeSet<String> = words.filter(|word| word.starts_with(typed)).collect();
    words.into_iter().map(|word| Pair { display: word.clone(), replacement: word }).collect()
}

fn command_offers(line: &str, arguments: &str) -> &'static [Offer] {
    let offers = commands::named_by(line).map_or(&[][..], |command| command.offers);
    let begun = usize::from(!arguments.ends_with(char::is_whitespace));
    let position = arguments.split_whitespace().count() - begun;
    offers.get(position).or(offers.last()).copied().unwrap_or_default()
}

fn spell(offer: Offer, script: &Script) -> Vec<String> {
    let named = |are_rules: bool| {
        let chosen = script
            .programs
            .iter()
            .filter(|(_, it)| matches!(it.value, Program::Rule(_)) == are_rules);
        chosen.map(|(name, _)| name.clone()).collect()
    };
    match offer {
        Offer::Graphs => script.graphs.keys().cloned().collect(),
        Offer::Rules => named(true),
        Offer::Programs => named(false),
        Offer::Commands => commands::COMMANDS.iter().map(|command| command.name.into()).collect(),
        Offer::Words(words) => words.iter().map(|&word| word.into()).collect(),
        Offer::Paths => Vec::new(),
    }
}
