//! What Tab offers.

use rustyline::completion::{FilenameCompleter, Pair};

use super::call;
use super::commands::{self, Offer};
use super::entries::ITEM_WORDS;
use super::highlight::{PROGRAM_WORDS, RULE_WORDS};
use crate::check::Script;
use crate::rule::{Builtin, Program};
use crate::syntax::scan::{Kind, solid_tokens};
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
    let offers = if is_command { command_offers(line, arguments) } else { item_offers(before) };
    let is_in_word =
        |c: char| continues_word(c) || c == '\'' || c == '@' || (is_command && c == '-');
    let start = before.trim_end_matches(is_in_word).len();
    let paths = offers
        .contains(&Offer::Paths)
        .then(|| FilenameCompleter::new().complete_path(before, before.len()).ok());
    let (path_start, mut pairs) = paths.flatten().unwrap_or((start, Vec::new()));
    if path_start != start {
        return (path_start, pairs);
    }
    let mut words: Vec<String> = offers.iter().flat_map(|&offer| spell(offer, script)).collect();
    if before[start..].starts_with('@') {
        words = Builtin::ALL.map(|builtin| builtin.to_string()).into();
        words.extend(["@indeg".into(), "@outdeg".into()]);
    }
    words.retain(|word| word.starts_with(&before[start..]));
    words.sort();
    words.dedup();
    pairs.splice(
        ..0,
        words.into_iter().map(|word| Pair { display: word.clone(), replacement: word }),
    );
    (start, pairs)
}

fn command_offers(line: &str, arguments: &str) -> &'static [Offer] {
    let offers = commands::named_by(line).map_or(&[][..], |command| command.offers);
    let begun = usize::from(!arguments.ends_with(char::is_whitespace));
    let position = arguments.split_whitespace().count() - begun;
    offers.get(position).or(offers.last()).copied().unwrap_or_default()
}

fn item_offers(before: &str) -> &'static [Offer] {
    let (mut depth, mut item) = (0usize, "");
    for token in solid_tokens(before, 0) {
        let spelling = &before[token.loc.range()];
        match token.kind {
            Kind::OpenString if depth == 0 => return &[Offer::Paths],
            Kind::Mark('{') => depth += 1,
            Kind::Mark('}') => depth = depth.saturating_sub(1),
            _ if depth == 0 && token.loc.end < before.len() && ITEM_WORDS.contains(&spelling) => {
                item = spelling
            }
            _ => {}
        }
    }
    match (item, depth) {
        ("expect", 0) => {
            &[Offer::Rules, Offer::Programs, Offer::Graphs, Offer::Words(&["on", "gives", "fails"])]
        }
        ("program", 1) => &[Offer::Rules, Offer::Programs, Offer::Words(&PROGRAM_WORDS)],
        ("rule", 1) => &[Offer::Words(&RULE_WORDS)],
        ("" | "dpo", 0) => &[Offer::Words(&ITEM_WORDS)],
        _ => &[],
    }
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
