use pest::Parser;

use super::{Class, Classifier, lexemes};
use crate::diagnostic::Source;
use crate::rule::{Aggregate, Builtin};
use crate::syntax::formatter::tests::random;
use crate::syntax::grammar::{Grammar, Rule as G, keyword};
use crate::syntax::keywords::{Group, KEYWORDS};
use crate::syntax::operators::{CONNECTIVES, MODALITIES, NodeBuiltin};
use crate::syntax::{Graphs, parse};

/// The class of what a rule of the grammar reads, where that is certain.
fn class_of(rule: G, text: &str) -> Option<Class> {
    Some(match rule {
        G::not | G::modality | G::connective => Class::Keyword,
        G::infix if matches!(text, "and" | "or") => Class::Keyword,
        G::infix | G::tilde | G::dots | G::clone_arrow | G::negate => Class::Operator,
        G::variable | G::parameter => Class::Variable,
        G::builtin => Class::Builtin,
        G::marks => Class::Mark,
        G::member if !text.ends_with(['+', '-', '±']) => Class::Node,
        G::key => Class::Key,
        G::number if !text.starts_with('-') => Class::Number,
        G::callee if !matches!(text, "break" | "skip" | "fail") => Class::Program,
        _ => keyword(rule).map(|_| Class::Keyword)?,
    })
}

#[test]
fn it_agrees_with_the_grammar_on_text_that_parses() {
    let mut compared = 0;
    for text in (0..400).map(|seed| random::script(seed, 0)) {
        let Ok(pairs) = Grammar::parse(G::script, &text) else { continue };
        let found: Vec<_> = Classifier::default().solid_lexemes(&text, 0).collect();
        for pair in pairs.flatten() {
            let (Some(class), span) = (class_of(pair.as_rule(), pair.as_str()), pair.as_span())
            else {
                continue;
            };
            let lexeme = found.iter().find(|it| it.loc.range() == (span.start()..span.end()));
            assert_eq!(lexeme.map(|it| it.class), Some(class), "{pair} in\n{text}");
            compared += 1;
        }
        // The nesting guard relies on knowing where an item ends.
        for item in parse(&Source::new("test", &text), Graphs::AsWritten).0 {
            let mut classifier = Classifier::default();
            classifier.solid_lexemes(&text[..item.loc.end], 0).for_each(drop);
            assert!(classifier.is_at_rest(), "{text}");
        }
    }
    assert!(compared > 5000, "only {compared} tokens were compared");
}

#[test]
fn a_broken_item_does_not_spoil_the_next() {
    let text = "rule r { lhs { a: f(\nprogram p { skip }";
    let keywords =
        lexemes(text).filter(|it| it.class == Class::Keyword).map(|it| &text[it.loc.range()]);
    assert_eq!(keywords.collect::<Vec<_>>(), ["rule", "lhs", "program", "skip"]);
}

#[test]
fn the_table_has_the_words_of_the_grammar_and_the_built_ins() {
    let grammar = include_str!("../../../grammar/psq.pest");
    let mut words: Vec<String> = grammar
        .lines()
        .filter_map(|line| line.strip_prefix("kw_")?.split(' ').next())
        .map(String::from)
        .collect();
    words.extend(["and", "or", "not", "break", "@enabled", "@final"].map(String::from));
    words.extend(
        CONNECTIVES.map(|it| it.1).into_iter().chain(MODALITIES.map(|it| it.1)).map(String::from),
    );
    words.extend(
        Builtin::ALL
            .map(|it| it.to_string())
            .into_iter()
            .chain(Aggregate::ALL.map(|it| it.to_string())),
    );
    words.extend(
        Group::Builtin.words().filter(|word| NodeBuiltin::named(word).is_some()).map(String::from),
    );
    words.sort();
    words.dedup();
    let mut table: Vec<&str> = KEYWORDS.iter().map(|keyword| keyword.word).collect();
    table.sort();
    assert_eq!(table, words);
}
