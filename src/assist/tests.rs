use super::describe::describe;
use super::{Document, complete, hover};
use crate::check::{NoFiles, check};
use crate::diagnostic::Source;
use crate::random::{self, Features};

#[track_caller]
fn described(blocks: &str, expected: &str) {
    let source = Source::new("r.psq", format!("rule r {{ {blocks} }}"));
    let checked = check(&source, Default::default(), &mut NoFiles, Default::default());
    assert!(!checked.has_errors(), "{}", checked.problems[0]);
    assert_eq!(describe(&checked.script.rule_set.rules[0]).replace('\n', "; "), expected);
}

#[test]
fn says_what_a_rule_does() {
    described(
        "lhs { m: if -cond-> n: true;  m -then-> p;  m -else-> q }  keep { m-: _;  p+- }  rhs { m = p }",
        "deletes n and q; deletes the edge m -then-> p; merges m and p into p; \
         m's incoming edges go to p; m's outgoing edges are dropped",
    );
    described(
        "lhs { f -> a }  clone { a+ => c * 2;  a+ => e;  f- => g * 3 }  rhs { g -> c;  d: 0;  e }",
        "deletes the edge f -> a; clones a into c and e; f's incoming edges are copied to g (3 times); \
         f's outgoing edges are dropped; a's incoming edges are dropped; \
         a's outgoing edges are copied to c (twice) and e; adds d: 0; adds the edge g -> c",
    );
    described(
        "lhs { n }  rhs { n.1;  n.2 }",
        "clones n into n.1 and n.2; n's edges are copied to n.1 and n.2",
    );
    described(
        "lhs { a: ?x -[e: 1]-> b: red }  rhs { a: (?x + 1) -[e: 2]-> b: _ }",
        "sets the label of a to (?x + 1); erases the label of b; sets the label of the edge a -[e]-> b to 2",
    );
    described(
        "lhs { a -[e: 1]-> b;  a -[f: 1]-> b }  rhs { a -[e = f]-> b }",
        "merges the edges a -[e: 1]-> b and a -[f: 1]-> b",
    );
    described("lhs { a: x -> b }  rhs { a -> b }", "changes nothing");
}

#[test]
fn says_what_attributes_and_each_do() {
    described(
        "lhs { a: in <-[e {km: ?d}]-> b: () }  least ?d  rhs { a <-[e {tree: true}]-> b: in }",
        "sets the label of b to in; writes {tree: true} to the edge a <-[e]-> b; applies only at the least ?d",
    );
    described(
        "lhs { h: big;  x }  weight 2  rhs { h -> n }  each { lhs { h -[e]-> m: ?l }  rhs { n = m -{..e}-> h } }",
        "deletes x; adds n; adds the edge h -> n; for each match of { h -[e]-> m: ?l }:;   deletes the edge h -[e]-> m; \
         \x20 merges m into n;   m's edges go to n;   adds the edge n -{..e}-> h; is drawn in proportion to 2",
    );
}

const DECLARATIONS: &str =
    "rule add(?k) { lhs { n {age: ?a} }  rhs { n } }\nprogram go { add(1) }\n";

/// `‸` is the cursor.
fn offers(marked: &str) -> Vec<String> {
    let marked = format!("{DECLARATIONS}{marked}");
    let text = marked.replace('‸', "");
    let found = complete(&text, marked.find('‸').unwrap(), &random::checked(&text).script);
    found.candidates.into_iter().map(|candidate| candidate.text).collect()
}

#[test]
fn completes_only_what_is_in_scope() {
    for (text, expected) in [
        ("rule r(?p) { lhs { a: ?x } where @exists({ a -> q: ?y }) and ?‸", "?p ?x"),
        ("rule r { lhs { a: ?x } where @sum(?‸ for { a -?w-> m }) > 0  rhs { } }", "?x ?w"),
        ("rule r { lhs { a } unless { a -> u: ?u }  rhs { ‸ } }", "a"),
        ("rule r { lhs { a } unless { a -> u: ?u } where ?‸", "?u"),
        (
            "rule r { lhs { a } rhs { a } each { lhs { b } rhs { b } } each { lhs { c } rhs { ‸",
            "a c",
        ),
        ("rule r { lhs { a -[e]-> b } rhs { a {..‸", "e a b"),
        ("rule r { lhs { a {km: 1} -{‸", "age km"),
        ("rule r { lhs { a } where @same(a, ‸", "a"),
        ("rule r { lhs { a } where @count({ a } ‸", "where"),
        ("rule r { lhs { a } rhs { a } each { lhs { b } ‸", "lhs where unless least most rhs each"),
        ("program p { all ‸", "add"),
        ("program p { all (add(1) | ‸", "add"),
        ("program p(?k) { add(?‸) }", "?k"),
        ("expect go on { } satisfies always @enabled(‸", "add"),
        ("expect go on { } satisfies (@final ‸", "implies until and or"),
        ("atomic ‸", "program"),
    ] {
        assert_eq!(offers(text).join(" "), expected, "{text}");
    }
    let in_formula = offers("expect go on { } violates ‸");
    assert!(
        ["always", "@final", "@count"].iter().all(|word| in_formula.contains(&word.to_string()))
    );
    assert!(!offers("rule r { lhs { a } where ‸").contains(&"always".to_owned()));
}

fn hovered(marked: &str) -> String {
    let source = Source::new("test.psq", marked.replace('‸', ""));
    let script = check(&source, Default::default(), &mut NoFiles, Default::default()).script;
    hover(&Document::new(source), &script, marked.find('‸').unwrap())
        .map(|it| it.text(false))
        .unwrap_or_default()
}

#[test]
fn explains_variables_signs_and_the_words_of_programs_and_formulas() {
    for (text, expected) in [
        ("rule r(?k) { lhs { n }  rhs { n {k: ?‸k} } }", "?k is a parameter"),
        ("rule r { lhs { n {km: ?d} }  least ‸?d  rhs { } }", "the attribute km"),
        ("rule r { lhs { n }  rhs { m: @sum(?‸w for { n -> m: ?w }) } }", "the label of m"),
        ("rule r { lhs { a -x-‸>+ b }  rhs { } }", "one or more"),
        ("rule r { lhs { a ‸~ b }  rhs { a;  b } }", "one and the same"),
        ("rule r { lhs { } rhs { } each { lhs { a } le‸ast 1 rhs { } } }", "least keys"),
        ("program p { (bre‸ak)! }", "innermost"),
        ("rule break { lhs { a } rhs { } } program p { bre‸ak }", "deletes a"),
        (
            "rule r { lhs { a } rhs { } } expect r on { } satisfies alw‸ays @enabled(r)",
            "every point",
        ),
        ("rule r { lhs { a } rhs { } } expect r on { } satisfies always @enabled(‸r)", "deletes a"),
    ] {
        assert!(hovered(text).contains(expected), "{text}: {}", hovered(text));
    }
    assert_eq!(hovered("graph g { alw‸ays: least }"), "");
}

#[test]
fn any_place_in_any_part_of_a_rule_can_be_asked_about() {
    random::check(60, |dice| {
        let whole = random::draft(dice, "r", 1, Features::ALL);
        let text = if dice.below(2) == 0 { &whole[..] } else { &whole[..dice.below(whole.len())] };
        let source = Source::new("test.psq", text);
        let script = check(&source, Default::default(), &mut NoFiles, Default::default()).script;
        let document = Document::new(source);
        for offset in [0].into_iter().chain((0..10).map(|_| dice.below(text.len() + 1))) {
            let found = complete(text, offset, &script);
            assert!(found.typed.end == offset && found.typed.start <= offset);
            assert!(hover(&document, &script, offset).is_none_or(|it| it.loc.end <= text.len()));
        }
    });
}
