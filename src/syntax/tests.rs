//! Holds the plain reader to the grammar, and both to never panicking.

use fastrand::Rng;
use pest::Parser;

use super::grammar::{Grammar, Rule};
use super::plain::{Reading, read_item, skip_between};
use super::spelling::{EdgeArrow, HostAttributes};
use super::{Graphs, parse, stream_graph};
use crate::check::{NoFiles, Options, Script, check};
use crate::diagnostic::{Source, render};
use crate::graph::Graph;

const NAMES: [&str; 14] = [
    "a",
    "b'",
    "7",
    "\"7\"",
    "007",
    "n3",
    "é",
    "e\u{301}",
    "\"a b\"",
    "_",
    "rule",
    "Γ",
    "99999999999999999999999",
    "\"\"",
];
const LABELS: [&str; 18] = [
    "x",
    "\"x\"",
    "3",
    "(-3)",
    "0.5",
    "1E-3",
    "()",
    "\"\\u{3b1}\\n\\\"\\\\\"",
    "f(x, -1)",
    "f( g(()),\n\"é\" )",
    "\"a b\"(1)",
    "not(not, and)",
    "e\u{301}",
    "\"e\u{301}\"",
    "_x",
    "\"_\"",
    "1e300",
    "f(/* */ or)",
];
const SPACES: [&str; 8] = ["", " ", " ", "\t", "\u{a0}", " /* ; */ ", "/*\n*/", " "];
const ENDS: [&str; 6] = [";", ",", "\n", "\r\n", " // }\n", ";\n\n"];
const NOISE: [&str; 28] = [
    "-", "+", ">", "->", ":", "(", ")", "{", "}", "\"", "\\", ".", "=", "?x", "_", "e", "1", "'",
    "/", "/*", "//", "\n", " ", ",", "not ", "[e]", "\0", "😀",
];

fn pick<'a>(rng: &mut Rng, options: &[&'a str]) -> &'a str {
    options[rng.usize(..options.len())]
}

fn random_attributes(rng: &mut Rng) -> String {
    let entry = |rng: &mut Rng| {
        let key = pick(rng, &["k", "km", "\"k\"", "\"a b\"", "é", "_", "a_key_that_is_long"]);
        [
            pick(rng, &["", " ", "\n"]),
            key,
            pick(rng, &SPACES),
            ":",
            pick(rng, &SPACES),
            pick(rng, &LABELS),
        ]
        .concat()
    };
    match rng.u8(..12) {
        0 => format!("{{{}}}", entry(rng)),
        1 => format!("{{{},{}{}}}", entry(rng), entry(rng), pick(rng, &["", ",", "\n"])),
        2 if rng.bool() => "{ }".to_owned(),
        _ => String::new(),
    }
}

fn random_graph(rng: &mut Rng) -> String {
    let mut text = String::from("graph g {");
    for _ in 0..rng.usize(..4) {
        for position in 0..rng.usize(1..4) {
            if position > 0 {
                let label = if rng.bool() { "" } else { pick(rng, &LABELS) };
                let inside = label.to_owned() + &random_attributes(rng);
                let arrow =
                    if inside.is_empty() { "->".to_owned() } else { format!("-{inside}->") };
                text +=
                    &[pick(rng, &["", " ", "\n"]), &arrow, pick(rng, &["", " ", "\n"])].concat();
            }
            text += &[pick(rng, &SPACES), pick(rng, &NAMES), pick(rng, &SPACES)].concat();
            if rng.u8(..3) == 0 {
                text += &[":", pick(rng, &SPACES), pick(rng, &LABELS)].concat();
            }
            text += &random_attributes(rng);
        }
        text += pick(rng, &ENDS);
    }
    text + "}"
}

fn damage(rng: &mut Rng, mut text: String) -> String {
    for _ in 0..rng.usize(1..3) {
        let start = text.floor_char_boundary(rng.usize(..=text.len()));
        let end = text.floor_char_boundary(start + rng.usize(..3));
        let noise = if rng.bool() { pick(rng, &NOISE) } else { "" };
        text.replace_range(start..end, noise);
    }
    text
}

fn printed(graph: &Graph) -> String {
    let nodes = graph.nodes().map(|node| {
        let attributes = HostAttributes(graph.attributes(node));
        format!("{}: {} {attributes}\n", graph.name(node), graph.node_label(node))
    });
    let edges = graph.edges().map(|edge| {
        let [source, target] = graph.ends(edge).map(|end| graph.name(end));
        format!("{source} {} {target}\n", EdgeArrow(graph, edge))
    });
    format!("graph g {{\n{}}}", nodes.chain(edges).collect::<String>())
}

fn by_plain_reader(text: &str) -> Option<(String, usize)> {
    let Reading::Graph(_, graph, _, end) = read_item(text, 0, u64::MAX) else { return None };
    Some((printed(&graph), end))
}

/// The host of an `expect` always goes through the grammar.
fn by_grammar(item: &str) -> Option<String> {
    let source = Source::new("test", format!("expect skip on {} fails", &item[item.find('{')?..]));
    let checked = check(&source, Script::default(), &mut NoFiles, Options::default());
    checked.problems.is_empty().then(|| printed(&checked.script.expects[0].host.graph))
}

#[test]
fn the_plain_reader_reads_every_usual_graph_as_the_grammar_does() {
    let mut read = 0;
    for seed in 0..1500 {
        let text = random_graph(&mut Rng::with_seed(seed));
        let plain = by_plain_reader(&text).map(|(graph, _)| graph);
        assert_eq!(plain, by_grammar(&text), "{text}");
        if let Some(graph) = plain {
            assert_eq!(
                by_grammar(&graph).as_ref(),
                Some(&graph),
                "printing and reading back {text}"
            );
            read += 1;
        }
    }
    assert!(read > 1000, "only {read} graphs were valid");
}

#[test]
fn lines_of_bare_numbers_are_read_as_the_grammar_does() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..100 {
        let line = |_| {
            let name = pick(rng, &["0", "7", "007", "42", "9999999", "10000000", "4294967296"]);
            [name, pick(rng, &["\n", "\n  ", " -> ", " -> ", "\n  -> ", " \n", ": x\n"])].concat()
        };
        let text = format!("graph g {{\n{}1\n}}\n", (0..20).map(line).collect::<String>());
        let expected = by_grammar(&text).expect("it is valid");
        assert_eq!(by_plain_reader(&text).unwrap().0, expected, "{text}");
        let streamed = stream_graph(text.as_bytes(), 150, u64::MAX).expect("no chain is so long");
        assert_eq!(printed(&streamed), expected, "{text}");
    }
}

#[test]
fn the_plain_reader_accepts_nothing_that_the_grammar_reads_otherwise() {
    let mut accepted = 0;
    for seed in 0..6000 {
        let rng = &mut Rng::with_seed(seed);
        let graph = random_graph(rng);
        let text = damage(rng, graph);
        if let Some((graph, end)) = by_plain_reader(&text) {
            assert_eq!(Some(graph), by_grammar(&text[..end]), "{text}");
            assert!(Grammar::parse(Rule::script, &text[..end]).is_ok(), "{text}");
            accepted += 1;
        }
    }
    assert!(accepted > 1000, "only {accepted} damaged graphs were accepted");
}

#[test]
fn streaming_reads_what_the_plain_reader_does_wherever_the_pieces_end() {
    let mut streamed = 0;
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let graph = random_graph(rng) + pick(rng, &["", "\n", " // end\n", "\nrule"]);
        let text = if rng.bool() { damage(rng, graph) } else { graph };
        let whole = by_plain_reader(&text[skip_between(&text, 0)..])
            .filter(|_| parse(&Source::new("test", &text), Graphs::AsWritten).0.len() == 1);
        let stream = |piece: u64| {
            stream_graph(text.as_bytes(), piece, u64::MAX).map(|graph| printed(&graph))
        };
        assert_eq!(stream(4096), whole.map(|(graph, _)| graph), "{text}");
        if let Some(graph) = stream(rng.u64(30..80)) {
            assert_eq!(Some(graph), stream(4096), "{text}");
            streamed += 1;
        }
    }
    assert!(streamed > 200, "only {streamed} graphs were streamed");
}

#[test]
fn damaged_scripts_get_reports_and_agree_with_the_whole_grammar() {
    let scripts = [
        include_str!("../../examples/if_then_else.psq"),
        include_str!("../../examples/cloning.psq"),
        include_str!("../../tests/scripts/labels.psq"),
        include_str!("../../tests/conformance/programs.psq"),
    ];
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let script = pick(rng, &scripts).to_owned();
        let source = Source::new("test", damage(rng, script));
        let (_, errors) = parse(&source, Graphs::AsWritten);
        assert!(
            !errors.is_empty() || Grammar::parse(Rule::script, &source.text).is_ok(),
            "{}",
            source.text
        );
        for problem in check(&source, Script::default(), &mut NoFiles, Options::default()).problems
        {
            let report = render(&problem, false);
            assert!(report.contains("test:") && report.contains("help: "), "{report}");
        }
    }
}

#[test]
fn numbers_of_every_length_are_streamed_as_they_are_written() {
    let lengths = (1..=18).map(|length| "987654321098765432"[..length].parse().unwrap());
    let around_a_word = (30..34).flat_map(|bits| (1 << bits) - 2..(1 << bits) + 2);
    for number in lengths.chain(around_a_word).chain([0u64]) {
        let text = format!("graph g {{ {number}:{number}; 1 -> {number}/* ÿ */ -> 1 }}");
        let graph = stream_graph(text.as_bytes(), 4096, u64::MAX).unwrap();
        let node = graph.find(&crate::graph::Name::Number(number)).unwrap();
        assert_eq!(*graph.node_label(node), crate::graph::Label::Int(number as i64));
        assert_eq!((graph.node_count(), graph.node(node).degree), (2, [1, 1]));
    }
}

#[test]
fn a_long_script_has_just_the_rules_that_stand_outside_comments() {
    let rule = |name: String| format!("rule {name} {{ lhs {{ a }} rhs {{ }} }}\n");
    let part = |number| {
        let hidden = rule(format!("hidden{number}"));
        format!("{}/*\n{hidden}*/ graph g{number} {{\nrule -> b }}\n", rule(format!("r{number}")))
    };
    let text = (0..400).map(part).collect::<String>() + "rule broken { lhs { a } }\n";
    let (items, problems) = parse(&Source::new("long", &text), Graphs::AsWritten);
    let heads: Vec<_> =
        items.iter().filter_map(|it| text[it.loc.range()].split(" {").next()).collect();
    let expected =
        (0..400).flat_map(|number| [format!("rule r{number}"), format!("graph g{number}")]);
    assert_eq!(heads, expected.chain(["rule broken".into()]).collect::<Vec<_>>());
    assert_eq!(problems.len(), 1);
}
