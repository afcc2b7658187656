use super::formatted;
use crate::diagnostic::{Code, Source};
use crate::limits::MAX_NESTING;
use crate::syntax::formatter::format;

#[track_caller]
fn becomes(text: &str, expected: &str) {
    assert_eq!(formatted(text), expected);
    assert_eq!(formatted(expected), expected);
}

/// The text is canonical, and its layout owes nothing to the spaces that it came with.
#[track_caller]
fn stays(text: &str) {
    let squeeze = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n";
    becomes(&text.lines().map(squeeze).collect::<String>(), text);
}

#[test]
fn spaces_chains_labels_and_programs() {
    becomes(
        "graph g{a:red->b-f( 1,2 )->c;d ,e:( )}",
        "graph g { a: red -> b -f(1, 2)-> c;  d, e: () }\n",
    );
    becomes(
        "rule r{lhs{a:?x-[ e:_ ]->b}where?x>-1and not(?x==2)keep{a+-[e]->b-}rhs{a=b:(-?x*2- - 3)}}",
        "rule r { lhs { a: ?x -[e: _]-> b } where ?x > -1 and not(?x == 2)  \
         keep { a+ -[e]-> b- }  rhs { a = b: (-?x * 2 - - 3) } }\n",
    );
    becomes(
        "program p{( a|b ) ! ;c ^ 3;try d then(e)}",
        "program p { (a | b)!; c^3; try d then (e) }\n",
    );
    becomes(
        "rule r{lhs{}clone{a+=>c*2}rhs{}}",
        "rule r { lhs { }  clone { a+ => c * 2 }  rhs { } }\n",
    );
}

#[test]
fn aligns_the_sections_of_a_rule() {
    stays("rule r {\n  lhs  { a }\n  keep { a+ }\n  rhs  { a }\n}\n");
    stays("rule r {\n  lhs    { a }\n    where 1 < 2\n  unless { b }\n  rhs {\n    a\n  }\n}\n");
}

#[test]
fn aligns_neighbouring_short_items() {
    stays(
        "\
rule split { lhs { n: x }  keep { n.i-;  n.o+ }  rhs { n.i -> n.o } }
rule twin  { lhs { n: x }                        rhs { n.1;  n.2 } }
rule 名前  { lhs { n }     keep { n }            rhs { n } }
rule wide  { lhs { a -> b -> c -> d -> e -> f -> g -> h -> i -> j -> k }  rhs { } }
graph one   { 1 }          // a node
graph three { 1;  2;  3 }  // three

rule apart { lhs { }  rhs { } }
rule from  { lhs { a }  rhs { } }
rule them  { lhs { a -> b -> c -> d -> e -> f -> g }  rhs { } }
",
    );
}

#[test]
fn indents_by_brackets_and_continuation() {
    stays(
        "\
program main {
  (
    a
    | b
  )!
  try c then
    d
  // otherwise
  else
    e
}
expect main on {
  a
    -x->
    b: f(
      1,
      2
    )
  // the end
} gives g
expect a
  b on g
  fails
",
    );
}

#[test]
fn tidies_separators_and_empty_lines() {
    becomes(
        "\n\nuse \"a\"; graph g { ;a;;b;\n\n\n\n c,\n\n};\n\n\n// end  \n\n",
        "use \"a\"\ngraph g {\n  a;  b\n\n  c\n}\n\n// end\n",
    );
    becomes(" \n;\n", "");
    becomes("rule r { lhs { }; rhs { }; }", "rule r { lhs { }  rhs { } }\n");
    stays("rule r { lhs { a: ?x } where ?x == not;  rhs { } }\n");
}

#[test]
fn leaves_comments_where_they_are() {
    stays("graph g {  // why\n  a /* one */ -> b\n  /* two */ c\n}\n");
    becomes("/* a\n     b */\ngraph g{}", "/* a\n     b */\ngraph g { }\n");
}

#[test]
fn keeps_the_kind_of_line_end() {
    becomes("graph g {\r\na // x\r\n\r\nb\n}", "graph g {\r\n  a  // x\r\n\r\n  b\r\n}\r\n");
    becomes("graph g {\ra\r}", "graph g {\r  a\r}\r");
}

#[test]
fn refuses_what_does_not_parse() {
    let problems = format(&Source::new("bad.psq", "graph g { a b }\nrule r {")).unwrap_err();
    assert_eq!(problems.iter().map(|problem| problem.code).collect::<Vec<_>>(), [Code::Syntax; 2]);
}

#[test]
fn spaces_attributes_queries_each_and_formulas() {
    becomes(
        "rule r (?x,?y){lhs{a{k:?x}<-[e:road{km:?d}]->b-x {k:1,}->+c;a~c}least?d,-?y weight 2 rhs{a-{..e}->b}}",
        "rule r(?x, ?y) { lhs { a {k: ?x} <-[e: road {km: ?d}]-> b -x{k: 1,}->+ c;  a ~ c }  \
         least ?d, -?y  weight 2  rhs { a -{..e}-> b } }\n",
    );
    becomes(
        "atomic program p(?k){all(r|s(?k+1))!;all  r}expect p(1)on g satisfies always(@final implies@sum(?n for{a:?n})==3)",
        "atomic program p(?k) { all(r | s(?k + 1))!; all r }\n\
         expect p(1) on g satisfies always (@final implies @sum(?n for { a: ?n }) == 3)\n",
    );
    stays(
        "rule fire {
  lhs    { t: transition }
  unless { p: 0 -> t }
  rhs {
    t {
      fired: true,
      inputs: @count({
        p -> t
      })
    }
  }
  each { lhs { p: ?n -> t }  rhs { p: (?n - 1) -> t } }
  each {
    lhs { t -> p: ?n }
    least ?n
    rhs { t -> p: (?n + 1) }
  }
}
expect fire on g
  satisfies always @enabled(fire)
  until @final
",
    );
}

#[test]
fn takes_nesting_up_to_the_limit() {
    let nested = |depth| format!("program p {{ {}a{} }}\n", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(formatted(&nested(MAX_NESTING)), nested(MAX_NESTING));
    let each = format!(
        "rule r {{ lhs {{ }}  rhs {{ }}{} }}\n",
        "  each { lhs { }  rhs { }".repeat(MAX_NESTING) + &" }".repeat(MAX_NESTING)
    );
    assert_eq!(formatted(&each), each);
    let problems = format(&Source::new("deep.psq", nested(MAX_NESTING + 1))).unwrap_err();
    assert_eq!(problems[0].code, Code::Limit);
}
