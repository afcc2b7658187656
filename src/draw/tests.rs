use quick_xml::events::Event;
use quick_xml::{Reader, XmlVersion};

use super::*;
use crate::check::Script;
use crate::graph::{Graph, GraphBuilder, Label, Matching, Name};
use crate::random::{self, Features, script};
use crate::rule::Rule;
use crate::theory;

pub const PAPER: &str = "
    rule spread {
      lhs  { f: f -> a: a;  f -> b: b }
      keep { f.1-: _;  f.2-: _;  a.1+: _;  a.2+: _;  a.3+: _ }
      rhs  { g = f.1 = f.2;  c = a.1 = a.2;  e = a.3;  g -> c;  g -> d;  g -> e }
    }
    graph before {
      f: f -> a: a;  f -> b: b
      Γ -> Γ;  Γ -> f;  Γ -> a;  Γ -> b;  a -> f;  a -> Γ
    }";

/// As a script spells it.
pub const HOSTILE: &str =
    r#""</text></script><script>x()</script><!-- ]]> &lt; \\N \" \u{0}\u{1b}\u{ffff}""#;

/// A node or an edge of a picture.
#[derive(Debug, Default)]
pub struct Item {
    pub classes: Vec<String>,
    pub tooltip: String,
    pub text: String,
    pub fills: Vec<String>,
}

/// The nodes and edges of an SVG, which must be well-formed and do nothing but draw.
pub fn items(svg: &str) -> Vec<Item> {
    assert!(!svg.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{ffff}'));
    assert!(!svg.contains("NaN") && !svg.contains("inf\""));
    let mut reader = Reader::from_str(svg);
    let mut items: Vec<Item> = Vec::new();
    // For each open element, its name and the item that it belongs to.
    let mut open: Vec<(String, Option<usize>)> = Vec::new();
    loop {
        let event = reader.read_event().unwrap();
        let mut owner = open.last().and_then(|element| element.1);
        let text = match &event {
            Event::Start(tag) | Event::Empty(tag) => {
                let name = tag.split(' ').next().unwrap().to_owned();
                let drawing = ["svg", "g", "rect", "path", "polygon", "text", "tspan", "title"];
                assert!(drawing.contains(&&*name), "{name}");
                let attribute = |key: &str| {
                    let found = tag.try_get_attribute(key).unwrap()?;
                    Some(found.normalized_value(XmlVersion::Implicit1_0).unwrap().into_owned())
                };
                if let Some(classes) = attribute("class") {
                    owner = Some(items.len());
                    let classes = classes.split(' ').map(str::to_owned).collect();
                    items.push(Item { classes, ..Item::default() });
                }
                if let (Some(owner), "rect") = (owner, &*name) {
                    items[owner].fills.extend(attribute("fill").filter(|fill| fill != "none"));
                }
                if matches!(event, Event::Start(_)) {
                    open.push((name, owner));
                }
                continue;
            }
            Event::End(_) => {
                open.pop();
                continue;
            }
            Event::Text(text) => text.xml10_content().into_owned(),
            Event::GeneralRef(name) => {
                quick_xml::escape::resolve_xml_entity(&name.xml10_content()).unwrap().to_owned()
            }
            Event::Eof if open.is_empty() => return items,
            other => panic!("{other:?}"),
        };
        if let Some((name, Some(owner))) = open.last() {
            let item = &mut items[*owner];
            *(if name == "title" { &mut item.tooltip } else { &mut item.text }) += &text;
        }
    }
}

/// The tooltips of the items that have all these classes.
pub fn having<'a>(items: &'a [Item], classes: &str) -> Vec<&'a str> {
    let has =
        |item: &&Item| classes.split(' ').all(|class| item.classes.iter().any(|c| c == class));
    items.iter().filter(has).map(|item| &*item.tooltip).collect()
}

fn host(script: &Script) -> &Graph {
    &script.graphs[0].value
}

fn rule(script: &Script) -> &Rule {
    &script.rule_set.rules[0]
}

fn first_step(script: &Script) -> Picture {
    let (rule, host) = (rule(script), host(script));
    step_at(rule, host, &theory::matches(rule, host)[0])
}

fn step_at(rule: &Rule, host: &Graph, matching: &Matching) -> Picture {
    let theory::Step { complement, pushout, .. } = theory::Step::new(rule, host, matching).unwrap();
    step_svg(&Step {
        rule,
        host,
        matching,
        context: &complement.graph,
        marks: &complement.polarities,
        kept: &complement.kept,
        to_host: &complement.to_host,
        to_result: &pushout.from_complement,
        result: &pushout.graph,
        comatch: &pushout.comatch,
    })
}

fn numbered(edges: impl IntoIterator<Item = [u64; 2]>) -> Graph {
    let mut builder = GraphBuilder::default();
    for ends in edges {
        let [source, target] = ends.map(|end| builder.node(Name::Number(end)));
        builder.graph.add_edge(source, target, Label::None);
    }
    builder.finish()
}

fn space(graphs: &[&Graph], transitions: &[(usize, &str, usize)]) -> StateSpace {
    let is_result = |state: usize| transitions.iter().all(|transition| transition.0 != state);
    let state =
        |(at, &graph): (usize, &&Graph)| State { graph: graph.clone(), is_result: is_result(at) };
    let transition =
        |&(from, rule, to): &(usize, &str, usize)| Transition { from, to, rule: rule.into() };
    StateSpace {
        states: graphs.iter().enumerate().map(state).collect(),
        transitions: transitions.iter().map(transition).collect(),
        found: graphs.len() as u64,
        complete: true,
    }
}

#[test]
fn a_graph_shows_every_item_on_a_background() {
    let script = script(r#"graph g { a: red -> a -> a -w(1)-> b: "3";  b -> "c d": 3 }"#);
    let picture = graph_svg(host(&script));
    let items = items(&picture.text);
    assert_eq!(having(&items, "node"), ["a: red", "b: \"3\"", "c d: 3"]);
    assert_eq!(having(&items, "edge"), ["a → a", "a → a", "a → b: w(1)", "b → c d"]);
    assert!(picture.text.lines().nth(1).unwrap().contains(r##"fill="#ffffff""##));
    assert_eq!(picture.note, None);
}

#[test]
fn the_empty_graph_says_so() {
    let picture = graph_svg(&Graph::default());
    assert!(items(&picture.text).is_empty());
    assert!(picture.text.contains(">the empty graph<"));
}

#[test]
fn a_long_label_is_shortened_and_whole_in_the_tooltip() {
    for letter in ["x", "漢", "\u{301}"] {
        let label = format!("a{}", letter.repeat(400));
        let script = script(&format!(r#"graph g {{ n: "{label}" -"{label}"-> m }}"#));
        let items = items(&graph_svg(host(&script)).text);
        let long: Vec<&Item> = items.iter().filter(|item| item.text.ends_with('…')).collect();
        assert_eq!(long.len(), 2);
        assert!(long.iter().all(|item| item.tooltip.ends_with(&label) && item.text.len() < 600));
    }
}

#[test]
fn a_huge_term_is_never_spelled_out() {
    let doubled = |label: Label, _| Label::term(crate::graph::Symbol::new("f"), vec![label; 2]);
    let mut graph = Graph::default();
    graph.add_node(Name::Number(1), (0..50).fold(Label::Int(0), doubled));
    assert!(graph_svg(&graph).text.len() < 10_000);
}

#[test]
fn wide_characters_are_measured_as_wide() {
    assert!(text::width("東京都", 10.0) >= 30.0);
    assert!(text::width("abc", 10.0) < 20.0);
    assert_eq!(text::width("e\u{301}", 10.0), text::width("e", 10.0));
}

#[test]
fn a_big_graph_is_cut_down_and_says_so() {
    let picture = graph_svg(&numbered((0..5_000).map(|node| [node, node + 1])));
    let note = picture.note.unwrap();
    assert!(note.starts_with("The picture shows 200 of 5,001 nodes and 199 of 5,000 edges."));
    assert!(picture.text.contains("200 of 5,001 nodes"));
    assert_eq!(having(&items(&picture.text), "partial"), ["199"]);

    let picture = graph_svg(&numbered([[0, 1]; 1_000]));
    assert_eq!(having(&items(&picture.text), "edge").len(), 100);
    assert!(picture.note.unwrap().contains("100 of 1,000 edges"));
}

#[test]
fn a_rule_shows_copies_in_the_colour_of_their_original() {
    let items = items(&rule_svg(rule(&script(PAPER))).text);
    let fills = |text: &str| &items.iter().find(|item| item.tooltip == text).unwrap().fills;
    for copy in ["f.1−: _", "f.2−: _", "g = f.1 = f.2"] {
        assert_eq!(fills(copy), fills("f: f"));
    }
    for copy in ["a.1+: _", "a.3+: _", "c = a.1 = a.2", "e = a.3"] {
        assert_eq!(fills(copy), fills("a: a"));
    }
    assert_ne!(fills("f: f"), fills("a: a"));
    assert_eq!(having(&items, "node deleted"), ["b: b"]);
    assert_eq!(having(&items, "node added"), ["d"]);
    assert_eq!([having(&items, "edge deleted").len(), having(&items, "edge added").len()], [2, 3]);
}

#[test]
fn a_merge_has_the_colours_of_all_its_members() {
    let items =
        items(&rule_svg(rule(&script("rule r { lhs { a: x; b: x } rhs { a = b: x } }"))).text);
    let [a, b, .., merged] = &items[..] else { panic!("{items:?}") };
    assert_eq!(merged.tooltip, "a = b: x");
    assert_eq!(merged.fills, [a.fills.clone(), b.fills.clone()].concat());
}

#[test]
fn a_rule_shows_its_conditions() {
    let script = script(
        "dpo rule r { lhs { a: ?x -[e]-> b } where ?x > 1 unless { b -> c: ?y } where ?y == ?x rhs { b } }",
    );
    for picture in [rule_svg(rule(&script)), rule_dot(rule(&script))] {
        let text = picture.text.replace("&gt;", ">");
        for part in ["dpo rule r", "where ?x > 1", "unless", "c: ?y", "where ?y == ?x", "[e]"] {
            assert!(text.contains(part), "{part} is not in {text}");
        }
    }
}

#[test]
fn a_rule_shows_attributes_paths_overlaps_and_clauses() {
    let script = script(
        "rule r(?k) {
           lhs { a {age: ?n} <-[e {km: ?d}]-> b -next->+ c;  a ~ c }
           most ?d, ?n  weight ?k
           rhs { a <-[e {km: ()}]-> b;  c;  d {..a, age: (?n + 1)} }
         }",
    );
    let items = items(&rule_svg(rule(&script)).text);
    assert_eq!(having(&items, "path"), ["b → c: next+"]);
    assert_eq!(having(&items, "overlap"), ["a ~ c"]);
    assert_eq!(having(&items, "node added"), ["d {..a, age: ?n + 1}"]);
    for picture in [rule_svg(rule(&script)), rule_dot(rule(&script))] {
        for part in
            ["rule r(?k)", "most ?d, ?n", "weight ?k", "age: ?n", "[e] {km: ?d}", "[e] {km: ()}"]
        {
            assert!(picture.text.contains(part), "{part} is not in {}", picture.text);
        }
    }
    assert_eq!(rule_dot(rule(&script)).text.matches("dir=both").count(), 3);
}

#[test]
fn an_each_shows_only_the_nodes_around_it_that_it_mentions() {
    let script = script(
        "rule r {
           lhs { a;  idle }  rhs { a;  idle;  new }
           each { lhs { a -> b } rhs { new -> b }  each { lhs { b -> c } least @indeg(c) rhs { } } }
         }",
    );
    let picture = rule_svg(rule(&script));
    let items = items(&picture.text);
    let count =
        |name: &str| having(&items, "node").iter().filter(|it| it.starts_with(name)).count();
    assert_eq!(["idle", "a", "new", "b", "c"].map(count), [3, 6, 2, 6, 1]);
    assert_eq!(having(&items, "node added"), ["new"]);
    assert_eq!(having(&items, "node deleted"), ["c"]);
    assert!(picture.text.contains("least @indeg(c)"));
    assert!(rule_dot(rule(&script)).text.contains("each 1.1: L"));
}

#[test]
fn every_rule_can_be_drawn_with_all_its_edges() {
    random::check(100, |dice| {
        let rule = random::rule(dice, random::Features::ALL);
        let lines = |pattern: &crate::rule::Pattern| {
            pattern.edges.len() + pattern.paths.len() + pattern.overlaps.len()
        };
        let edges = rule.with_each().into_iter().map(|part| {
            let (span, unless) = (&part.span, part.span.lhs.unless.iter());
            lines(&span.lhs)
                + span.kept_edges.len()
                + span.rhs.edges.len()
                + unless.map(lines).sum::<usize>()
        });
        assert_eq!(having(&items(&rule_svg(&rule).text), "edge").len(), edges.sum::<usize>());
    });
}

#[test]
fn a_graph_shows_its_first_attributes_and_has_all_in_the_tooltip() {
    let script = script("graph g { a {p: 1, q: x, r: 2.5, s: true} -road{km: 3}-> b }");
    let items = items(&graph_svg(host(&script)).text);
    assert_eq!(having(&items, "node"), ["a {p: 1, q: x, r: 2.5, s: true}", "b"]);
    let texts: Vec<&str> = items.iter().map(|item| item.text.trim()).collect();
    assert_eq!(texts, ["", "ap: 1q: xr: 2.5, …", "b", "road {km: 3}"]);
}

#[test]
fn a_rule_with_very_many_copies_is_cut_down() {
    let script = script("rule r { lhs { a } clone { a+ => c * 5000 } rhs { c } }");
    for picture in [rule_svg(rule(&script)), rule_dot(rule(&script))] {
        assert_eq!(picture.note.unwrap(), "K shows 150 of 5,000 nodes and 0 of 0 edges.");
    }
}

#[test]
fn a_step_shows_all_six_graphs() {
    let picture = first_step(&script(PAPER));
    let items = items(&picture.text);
    assert_eq!(having(&items, "node").len(), 3 + 5 + 4 + 4 + 6 + 5);
    assert_eq!(having(&items, "edge").len(), 2 + 3 + 8 + 12 + 15);
    let in_rule_and_host = ["f → a", "f → b", "f → a", "f → b", "Γ → a", "Γ → b"];
    assert_eq!(having(&items, "edge deleted"), in_rule_and_host);
    assert_eq!(having(&items, "edge added matched").len(), 3);
    assert!(having(&items, "node").contains(&"Γ±"));
    assert_eq!(picture.note, None);
}

#[test]
fn random_steps_show_every_item_of_their_six_graphs() {
    random::check(40, |dice| {
        let rule = random::rule(dice, Features::LABELS);
        let (host, matching) = random::host_for(dice, &rule.span.lhs, Features::LABELS);
        let (span, step) = (&rule.span, theory::Step::new(&rule, &host, &matching).unwrap());
        let graphs = [&host, &step.complement.graph, &step.pushout.graph];
        let nodes = span.lhs.nodes.len() + span.kept_nodes.len() + span.rhs.nodes.len();
        let edges = span.lhs.edges.len() + span.kept_edges.len() + span.rhs.edges.len();
        let items = items(&step_at(&rule, &host, &matching).text);
        assert_eq!(
            having(&items, "node").len(),
            nodes + graphs.map(Graph::node_count).iter().sum::<usize>()
        );
        assert_eq!(
            having(&items, "edge").len(),
            edges + graphs.map(Graph::edge_count).iter().sum::<usize>()
        );
        assert_eq!(having(&items, "node matched").len(), nodes);
        assert_eq!(having(&items, "edge matched").len(), edges);
    });
}

#[test]
fn a_step_in_a_big_graph_shows_the_part_around_the_match() {
    let path: String = (0..300).map(|node| format!("{node} -> ")).collect();
    let picture = first_step(&script(&format!(
        "graph g {{ {path} end: here }} rule r {{ lhs {{ a: here }} rhs {{ a: there }} }}"
    )));
    assert_eq!(having(&items(&picture.text), "node matched"), ["end: here", "end±", "end: there"]);
    assert!(picture.note.unwrap().starts_with("G shows 60 of 301 nodes"));
}

#[test]
fn a_state_space_marks_start_and_results_and_counts_transitions() {
    let graph = numbered([[0, 1]]);
    let mut space = space(&[&graph; 3], &[(0, "a", 1), (0, "a", 1), (0, "b", 2), (1, "c", 1)]);
    let items = items(&space_svg(&space).text);
    assert_eq!(having(&items, "start"), ["state 1: 0 -> 1"]);
    assert_eq!(having(&items, "result"), ["state 3: 0 -> 1"]);
    let arrows = ["state 1 → state 2: a ×2", "state 1 → state 3: b", "state 2 → state 2: c"];
    assert_eq!(having(&items, "label"), arrows);
    assert_eq!(having(&items, "node").len(), 3 + 3 * 2);
    assert!(space_dot(&space).text.contains("s0 -> s1 [label=\" a ×2 \""));

    (space.found, space.complete) = (4_000, false);
    for picture in [space_svg(&space), space_dot(&space)] {
        let note = picture.note.unwrap();
        assert!(note.contains("first 3 of 4,000 states") && note.contains("stopped early"));
    }
}

#[test]
fn hostile_text_stays_text() {
    let script = script(&format!(
        "graph g {{ {HOSTILE}: {HOSTILE} -{HOSTILE}-> b }}
         rule r {{ lhs {{ a: {HOSTILE} -{HOSTILE}-> b }} where {HOSTILE} != 1
                   unless {{ a -> c: {HOSTILE} }} where {HOSTILE} == 1 rhs {{ a -> b }} }}"
    ));
    let space = space(&[host(&script); 2], &[(0, "<a href=\"x\">", 1)]);
    let graph = graph_svg(host(&script));
    assert_eq!(having(&items(&graph.text), "node")[0], format!("{HOSTILE}: {HOSTILE}"));
    for picture in [rule_svg(rule(&script)), first_step(&script), space_svg(&space)] {
        assert!(items(&picture.text).iter().any(|item| item.tooltip.contains(HOSTILE)));
    }
    for picture in [rule_dot(rule(&script)), space_dot(&space)] {
        // Without its escaped characters, every second piece between quotes is DOT's own syntax.
        let plain = picture.text.replace("\\\\", "").replace("\\\"", "");
        assert!(plain.contains("</script>") && !plain.contains("\\N"));
        assert!(plain.split('"').step_by(2).all(|syntax| !syntax.contains(['<', '&', '\\'])));
    }
}
