use super::{advises, mends};

#[test]
fn slips_with_the_newer_syntax_are_mended() {
    const R: &str = "rule r(?x) { lhs { n: ?x }  rhs { } }  rule s { lhs { n }  rhs { } }\n";
    mends(
        "syntax",
        &[
            ("lhs { a -- b }  rhs { }", "a <-> b"),
            ("graph g { a -- b }", "a -> b"),
            ("graph g { a <-> b }", "a -> b"),
            ("lhs { a {km = 3} }  rhs { }", "{km: 3}"),
            ("lhs { a {km: 3; m: 4} }  rhs { }", "{km: 3, m: 4}"),
            ("lhs { a --> b }  rhs { }", "a -> b"),
            ("lhs { a <--> b }  rhs { }", "a <-> b"),
            ("lhs { a: {km: 3} }  rhs { }", "a {km: 3}"),
            ("lhs { a: ?x }  min ?x  rhs { }", "least ?x"),
            ("lhs { a: ?x }  weight: ?x  rhs { }", "weight ?x"),
            (r#"lhs { a: ?x } where @matches(?x, "\d\\\.\"")  rhs { }"#, r#""\\d\\\\.\"""#),
            ("lhs { a }  most @sum(?x, { b: ?x })  rhs { }", "?x for {"),
            ("lhs { a -> + b }  rhs { }", "a ->+ b"),
            ("lhs { n } where @count(n -> m) > 0  rhs { }", "@count({ n -> m })"),
            (
                "lhs { n } where @exists(n <-> m: ?c where ?c > 0)  rhs { }",
                "@exists({ n <-> m: ?c } where",
            ),
            ("lhs { n } where @exists({ m: ?c }, ?c > 0)  rhs { }", "} where ?c"),
            ("lhs { n } where count({ n -> m }) > 0  rhs { }", "@count("),
            ("lhs { n } where sum(?w for { n -?w-> m }) > 0  rhs { }", "@sum("),
            ("lhs { n } where @count({ n -> m })  rhs { }", "}) > 0"),
            ("lhs { n } where @count(m for { n -> m }) > 0  rhs { }", "@count({"),
            ("lhs { n }  most @sum(?w for n -?w-> m)  rhs { }", "for { n -?w-> m })"),
            ("lhs { n }  most @sum(?w { n -?w-> m })  rhs { }", "?w for {"),
            ("lhs { n }  most @indeg (n)  rhs { }", "@indeg(n)"),
            ("lhs { a: ?x }  least ?x  unless { a -> b }  rhs { }", "unless { a -> b }  least ?x"),
            ("lhs { a: ?x }  rhs { }  weight ?x  where ?x > 0", "where ?x > 0  weight ?x  rhs { }"),
            ("lhs { a }  each { lhs { b }  rhs { } }  rhs { a }", "rhs { a }  each"),
            ("lhs { a: ?x } where ?x > 0 where ?x < 9  rhs { }", "0 and ?x"),
            ("lhs { a -> b  rhs { a }", "b }  rhs"),
            ("lhs { a: x\n  rhs { a: y }", "x }\n"),
            ("lhs { a: ?x  where ?x > 0  rhs { }", "?x }  where"),
            ("lhs { a }  keep { a+- {k: 1} }  rhs { a }", "{ a+- }"),
            ("rule r(x) { lhs { n: ?x }  rhs { } }", "r(?x)"),
            (&format!("{R}program p {{ r (3) }}"), "r(3)"),
            (&format!("{R}program p {{ s() }}"), "{ s }"),
            (&format!("{R}program p {{ each s }}"), "all s"),
            (&format!("{R}expect s on {{ }} satisfies alway @final"), "always @final"),
            (&format!("{R}expect s on {{ }} satisfies never @final"), "always not"),
            (&format!("{R}expect s on {{ }} satisfies eventually final"), "@final"),
            (&format!("{R}expect s on {{ }} satisfies possibly r(1)"), "@enabled(r(1))"),
        ],
    );
    mends(
        "edge-ends",
        &[
            ("lhs { a;  b }  rhs { a <-> b }", "a -> b"),
            ("lhs { a <-> b }  keep { a+ <-> b }  rhs { a <-> b }", "a+- <-> b+-"),
        ],
    );
    mends(
        "wildcard-relabelled",
        &[
            (
                "lhs { a: x }  rhs { a }  each { lhs { a -> b {k: 1} }  rhs { a = b } }",
                "b: ?y {k: 1}",
            ),
            ("lhs { a <-[e {k: 1}]-> b }  rhs { a <-[e: x]-> b }", "<-[e: ?y {k: 1}]->"),
        ],
    );
    mends(
        "label-dropped",
        &[("lhs { a <-{k: 1}-> b }  rhs { b -> a }", "a <-?x{k: 1}-> b }  rhs { b -?x-> a")],
    );
    mends(
        "not-a-copy",
        &[
            ("lhs { a: x {km: ?d} }  rhs { a.km: (?d + 1) }", "a {km: (?d + 1)}"),
            ("lhs { a -[e: x]-> b }  keep { a+-;  b+- }  rhs { a -[e.1]-> b }", "-[e_1]->"),
        ],
    );
}

#[test]
fn other_slips_get_advice_that_works() {
    advises(
        "syntax",
        &[
            ("lhs { a <- b }  rhs { }", "write `b -> a`"),
            ("lhs { a <-x- b }  rhs { }", "write `b -> a`"),
            ("lhs { a } where a.km > 3  rhs { }", "`a {km: ?km}`"),
            ("lhs { a }  rhs { b: a.km }", "`a {km: ?km}`"),
            ("lhs { a.km: ?d }  rhs { }", "`a {km: ?x}`"),
            ("lhs { a: ?x }  rhs { a.km = ?x }", "`a {km: …}`"),
            ("lhs { a {km > 3} }  rhs { }", "where ?d > 3"),
            ("lhs { a {seen} }  rhs { }", "{seen: _}"),
            ("lhs { a {km: ?d} }  rhs { a {km: ?d + 1} }", "parentheses"),
            ("lhs { a {km: 1}: red }  rhs { }", "label comes before"),
            ("lhs { a\n{km: 1} }  rhs { }", "on the line of their item"),
            ("lhs { a -[{km: 1}]-> b }  rhs { }", "has a name"),
            ("lhs { a -> {km: 3} b }  rhs { }", "inside the arrow"),
            ("lhs { a: person(age: 3) }  rhs { }", "go in braces"),
            ("lhs { a ->{1,3} b }  rhs { }", "no other bounds"),
            ("lhs { a: ?x }  rhs { a: if ?x then p else q }", "@if("),
            ("lhs { a }  rhs { a\n  each { lhs { b }  rhs { } } }", "close the `rhs` first"),
            ("lhs { a } where @exists({ b: ?x }) where ?x > 1  rhs { }", "inside the parentheses"),
            ("lhs { a } where @exists{ b }  rhs { }", "parentheses round"),
            ("program p(?k) { if ?k > 0 then skip }", "tests with a rule"),
            ("lhs { a -x+-> b }  rhs { }", "->+"),
            ("lhs { a -*-> b }  rhs { }", "->+"),
            ("lhs { a -> b ~ c }  rhs { }", "line of its own"),
            ("lhs { a: (?s ++ \".ts\") }  rhs { b: ?s }", "@matches(?x, \"^.*\\\\.ts$\")"),
            ("lhs { a: (?n + 1) }  rhs { }", "cannot solve for `?n`"),
            ("lhs { a {km: (?d > 3)} }  rhs { }", "`where ?d > 3`"),
            ("lhs { a: ?x -> b: (?x + 1) }  rhs { }", "`where ?y == ?x + 1`"),
            ("lhs { a: ?x } where @matches(?x, \"*.ts\")  rhs { }", "no file pattern"),
            ("lhs { a: ?x } where @matches(?x, ?x)  rhs { }", "literal"),
            ("lhs { a } where @sum({ a -> b }) > 0  rhs { }", "?w for"),
            ("lhs { a } where @count(a) > 0  rhs { }", "takes a pattern"),
            ("lhs { a } where { a -> b }  rhs { }", "@exists"),
            ("lhs { a } where @exists({ a -> b } unless { b -> c })  rhs { }", "not @exists"),
            ("lhs { a } where @final  rhs { }", "only in a formula"),
            ("lhs { a: ?x }  least ?x  most ?x  rhs { }", "turn one round"),
            ("lhs { }  rhs { }  each { lhs { a }  keep { a }  rhs { a } }", "always inferred"),
            ("lhs { }  rhs { }  each { a -> b }", "each { lhs"),
            (
                "lhs { a: x;  b: x }  rhs { a;  b }  each { lhs { }  rhs { a = b } }",
                "both around it",
            ),
            ("lhs { a }  rhs { a }  each { lhs { b }  rhs { a.1 } }", "cannot clone"),
            ("lhs { a -[e]-> b }  rhs { a;  b }  each { lhs { }  rhs { a -[e]-> b } }", "{..e}"),
            ("rule r { lhs { a }  rhs { } }  program p { all (r;  r) }", "joined by `|`"),
            ("rule r { lhs { a }  rhs { } }  program p { all (r!) }", "`all r!`"),
            ("program p { all skip }", "only rules"),
            ("program p { atomic { skip } }", "atomic program"),
            ("atomic rule r { lhs { a }  rhs { } }", "only a program"),
            ("expect skip on { } satisfies @final -> @final", "implies"),
            ("expect skip on { } satisfies always { a }", "@exists"),
            ("expect skip on { } satisfies (always @final) == true", "cannot be compared"),
        ],
    );
    advises(
        "duplicate",
        &[
            ("lhs { }  rhs { n }  each { lhs { n -> m }  rhs { } }", "before the step"),
            ("rule r(?x, ?x) { lhs { }  rhs { } }", "two parameters"),
        ],
    );
    advises(
        "arguments",
        &[
            ("program main(?x) { }", "cannot have parameters"),
            ("program q { }  program p { q(3) }", "q^3"),
        ],
    );
    advises(
        "unknown-name",
        &[
            ("lhs { a } where @all({ a -> b })  rhs { }", "not @exists"),
            ("program p { all }", "on the same line"),
        ],
    );
    advises(
        "overlap",
        &[(
            "lhs { h }  keep { h+ }  rhs { h }  each { lhs { n ~ h }  rhs { n } }",
            "without all its edges",
        )],
    );
}
