//! The engine makes the runs here, as only it changes a graph in place.

use super::deck::{Deck, deck};
use super::*;
use crate::draw::graph_svg;
use crate::draw::tests::{HOSTILE, Item, PAPER, having, items};
use crate::engine::{self, Monitor, Observer, Settings};
use crate::graph::Graph;
use crate::random::script;

/// Records a run, and keeps the true graph after each of its first events.
struct Witness {
    recording: Recording,
    graphs: Vec<Graph>,
}

impl Observer for Witness {
    fn after_step(&mut self, graph: &Graph, step: &engine::Step) {
        self.recording.step(graph, step);
        self.graphs.extend((self.graphs.len() < 50).then(|| graph.clone()));
    }

    fn after_undo(&mut self, graph: &Graph, steps: u64) {
        self.recording.undo(steps);
        self.graphs.extend((steps > 0 && self.graphs.len() < 50).then(|| graph.clone()));
    }
}

fn with_run<T>(text: &str, settings: Settings, look: impl Fn(&Witness, &Run) -> T) -> T {
    let script = script(text);
    let mut graph = Graph::clone(&script.graphs[0].value);
    let (recording, graphs) = (Recording::new(&script.graphs[0].value), vec![graph.clone()]);
    let mut witness = Witness { recording, graphs };
    engine::run(
        &script.rule_set,
        &script.main(),
        &mut graph,
        settings,
        &Monitor::new(),
        &mut witness,
    );
    look(
        &witness,
        &Run { recording: &witness.recording, rules: &script.rule_set.rules, result: &graph },
    )
}

fn deck_of(text: &str) -> Deck {
    with_run(text, Settings::default(), |_, run| deck(run, ""))
}

fn view(deck: &Deck, slide: usize, side: usize) -> Vec<Item> {
    let elements = deck.views[slide][side].elements.iter();
    items(&elements.map(|&index| &*deck.elements[index]).collect::<String>())
}

fn contents(items: &[Item]) -> [Vec<&str>; 2] {
    ["node", "edge"].map(|class| {
        let mut all = having(items, class);
        all.sort_unstable();
        all
    })
}

#[test]
fn every_view_shows_the_graph_as_it_was() {
    let text = "
        graph g { a: x -> b: x -> c: y -> a;  c -1-> c;  b -2-> d: y }
        rule copy { lhs { n: x }  keep { n+-: _;  n.2+: _ }  rhs { n: y;  n.2: x } }
        rule join { lhs { m: y -> n: y }  rhs { m = n: x } }
        rule drop { lhs { n: y } rhs { } }
        rule grow { lhs { } rhs { n: x -3-> m: y } }
        rule turn { lhs { m -[e]-> n } rhs { n -4-> m } }
        rule mark { lhs { n } rhs { n {degree: @outdeg(n)} } }
        rule fold { lhs { n: x } rhs { n }  each { lhs { n -> m: y } rhs { n = m } } }
        program any { copy | join | drop | grow | turn | all mark | all turn | fold }
        program main { (any | (any; any; fail) | if (any; try any) then any)^7 }";
    let mut undos = 0;
    for seed in 0..8 {
        let settings = Settings { seed: Some(seed), max_steps: Some(14), ..Settings::default() };
        undos += with_run(text, settings, |witness, run| {
            let deck = deck(run, "");
            assert_eq!(deck.slides.len(), witness.graphs.len() + 1);
            for (moment, graph) in witness.graphs.iter().enumerate() {
                let truth = items(&graph_svg(graph).text);
                assert_eq!(contents(&view(&deck, moment, moment.min(1))), contents(&truth));
                assert_eq!(contents(&view(&deck, moment + 1, 0)), contents(&truth));
            }
            let count = |kind| deck.slides.iter().filter(|slide| slide.kind == kind).count();
            assert_eq!(count(Kind::Step) as u64, witness.recording.standing);
            count(Kind::Undo)
        });
    }
    assert!(undos > 8);
}

#[test]
fn a_step_marks_its_match_and_says_what_changed() {
    let deck = deck_of(PAPER);
    assert_eq!(deck.slides[1].title, "Step 1: spread");
    assert!(
        deck.slides[1].detail.starts_with("Deleted b. Cloned f into f ×2. Cloned a into a ×2, n1.")
    );
    let (before, after) = (view(&deck, 1, 0), view(&deck, 1, 1));
    assert_eq!(having(&before, "node matched"), ["f: f", "a: a", "b: b"]);
    assert_eq!(having(&before, "node deleted"), ["b: b"]);
    assert_eq!(having(&before, "edge matched"), ["f → a", "f → b"]);
    assert_eq!([having(&after, "node").len(), having(&after, "edge").len()], [5, 15]);
    assert_eq!(having(&after, "node added").len(), 2);
    assert_eq!(having(&after, "edge matched added").len(), 3);
    assert_eq!(deck.views[2][0].caption, "The result: 5 nodes, 15 edges");
    assert!(deck.notes.is_empty());
}

#[test]
fn a_glued_step_is_one_slide_with_all_its_rules() {
    let deck = deck_of(
        "graph g { a: x -> b: x -> c: y;  d }  program main { all (mark(1) | drop) }
         rule mark(?k) { lhs { n: x } rhs { n {seen: ?k} } }  rule drop { lhs { n: y } rhs { } }",
    );
    let slide = &deck.slides[1];
    assert_eq!((&*slide.title, &*slide.rules), ("Step 1: all (mark(1) | drop)", &[0, 1][..]));
    assert!(slide.detail.starts_with("At 3 matches. Deleted c. Set seen of "), "{}", slide.detail);
    assert_eq!(having(&view(&deck, 1, 0), "node matched"), ["a: x", "b: x", "c: y"]);
    assert_eq!(having(&view(&deck, 1, 0), "deleted"), ["b → c", "c: y"]);
    assert_eq!(having(&view(&deck, 1, 1), "relabelled"), ["a: x {seen: 1}", "b: x {seen: 1}"]);
}

#[test]
fn a_merged_node_is_not_shown_as_deleted() {
    let deck =
        deck_of("graph g { a: x -> b: y }  rule r { lhs { m: x -> n: y } rhs { m = n: z } }");
    assert!(having(&view(&deck, 1, 0), "node deleted").is_empty());
    assert_eq!(having(&view(&deck, 1, 1), "relabelled"), ["a: z"]);
    assert_eq!(
        deck.slides[1].detail,
        "Merged a, b into a. Relabelled a from x to z. 1 edge fewer."
    );
}

#[test]
fn steps_that_are_undone_after_the_cut_are_marked_too() {
    let deck = deck_of(
        "graph g { c: 0 }  rule up { lhs { c: ?n } where ?n < 600  rhs { c: (?n + 1) } }
         program main { up;  if up! }",
    );
    assert_eq!(deck.notes, ["The page shows the first 500 of 600 steps, and then the result."]);
    assert_eq!(deck.slides[1].kind, Kind::Step);
    assert!(deck.slides[2..=500].iter().all(|slide| slide.kind == Kind::Undone));
    assert_eq!(having(&view(&deck, 501, 0), "node"), ["c: 1"]);
}

#[test]
fn a_big_graph_is_shown_around_its_matches() {
    let path: String = (0..2_000).map(|node| format!("{node} -> ")).collect();
    let deck = deck_of(&format!(
        "graph g {{ {path} end: here }}  program main {{ back }}
         rule back {{ lhs {{ a -> b: here }} keep {{ a+- -> b+-: _ }} rhs {{ a -> b: was;  a -> c: new }} }}"
    ));
    assert_eq!(having(&view(&deck, 1, 0), "node matched"), ["1999", "end: here"]);
    assert!(deck.views[1][0].caption.starts_with("Before: 50 of 2,001 nodes"));
    assert!(deck.notes[0].contains("too big to draw whole"));
}

#[test]
fn a_graph_that_outgrows_the_page_ends_with_its_result() {
    let deck = deck_of(
        "graph g { }  program main { burst^3 }
         rule burst { lhs { } rhs { NODES } }"
            .replace("NODES", &(0..120).map(|n| format!("a{n};")).collect::<String>())
            .as_str(),
    );
    assert_eq!(deck.notes, ["The page shows the first 1 of 3 steps, and then the result."]);
    assert_eq!(having(&view(&deck, 2, 0), "node").len(), 360);
}

#[test]
fn hostile_text_stays_text_in_the_page() {
    let text = format!(
        "graph g {{ {HOSTILE}: {HOSTILE} -{HOSTILE}-> b: \"<!--<script>\" }}
         rule r {{ lhs {{ a -> b: \"<!--<script>\" }} rhs {{ b: \"</script>\" }} }}"
    );
    let page = with_run(&text, Settings::default(), |_, run| run_html(run, "<a run>", "")).text;
    assert_eq!([page.matches("<script").count(), page.matches("</script").count()], [2, 2]);
    assert!(!page.contains("<!--") && !page.contains("<a run>") && !page.contains('\0'));
    assert_eq!(
        having(&view(&deck_of(&text), 1, 0), "deleted node"),
        [format!("{HOSTILE}: {HOSTILE}")]
    );
}
