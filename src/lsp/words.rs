//! The language's own words, as hover and completion present them.

/// A word, what it means (in Markdown), and the snippet that it completes to, if any.
pub type Word = (&'static str, &'static str, Option<&'static str>);

#[rustfmt::skip]
pub const ITEMS: &[Word] = &[
    ("rule", "A rewriting rule.", Some("rule ${1:name} {\n  lhs { $2 }\n  rhs { $0 }\n}")),
    ("graph", "A host graph.", Some("graph ${1:name} { $0 }")),
    ("program", "Says in which order rules apply.", Some("program ${1:main} { $0 }")),
    ("expect", "A test, which `psq test` runs.", Some("expect ${1:main} on { $2 } gives { $0 }")),
    ("use", "Brings in another script's graphs, rules and programs.", Some("use \"$0\"")),
    ("dpo", "The rule does not match if a node that it deletes has an edge outside the match.", None),
];

#[rustfmt::skip]
pub const SECTIONS: &[Word] = &[
    ("lhs", "L: the pattern that the rule matches.", Some("lhs { $0 }")),
    ("where", "A condition on the labels and degrees of a match.", None),
    ("unless", "Forbids a match that extends to this pattern.", Some("unless { $0 }")),
    ("keep", "K: the copies that survive. `+` inherits the outgoing edges, `-` the incoming ones.", Some("keep { $0 }")),
    ("clone", "Which nodes of `rhs` inherit the edges of which nodes of `lhs`, and how many times.", Some("clone { $0 }")),
    ("rhs", "R: what the match becomes. `a = b` merges.", Some("rhs { $0 }")),
];

#[rustfmt::skip]
pub const BUILTINS: &[Word] = &[
    ("@indeg", "`@indeg(n)`: how many edges enter the node, in the host before the step.", Some("@indeg($0)")),
    ("@outdeg", "`@outdeg(n)`: how many edges leave the node, in the host before the step.", Some("@outdeg($0)")),
    ("@min", "`@min(a, b)`: the smaller of the two.", Some("@min($1, $0)")),
    ("@max", "`@max(a, b)`: the larger of the two.", Some("@max($1, $0)")),
    ("@abs", "`@abs(a)`: the number without its sign.", Some("@abs($0)")),
    ("@is_int", "`@is_int(a)`: whether the label is an integer.", Some("@is_int($0)")),
    ("@is_number", "`@is_number(a)`: whether the label is an integer or a decimal.", Some("@is_number($0)")),
    ("@is_symbol", "`@is_symbol(a)`: whether the label is a symbol.", Some("@is_symbol($0)")),
];

pub fn meaning(word: &str) -> Option<&'static str> {
    let mut all = ITEMS.iter().chain(SECTIONS).chain(BUILTINS);
    all.find(|(known, ..)| *known == word).map(|&(_, meaning, _)| meaning)
}
