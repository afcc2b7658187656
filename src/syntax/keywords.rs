//! The language's own words. Few are reserved: each is a keyword only where its group may stand.

/// Where a keyword may stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// At the start of an item.
    Item,
    /// Further on in a `graph` or an `expect`.
    Link,
    /// After the host of an `expect`.
    Claim,
    /// Between the braces of a rule, in the order that a rule has them.
    Section,
    /// In an expression.
    Logic,
    /// In a query.
    Query,
    /// In a program.
    Step,
    /// In a formula.
    Temporal,
    /// A built-in of any expression.
    Builtin,
    /// A built-in of formulas.
    State,
}

#[derive(Debug)]
pub struct Keyword {
    pub word: &'static str,
    pub group: Group,
    /// In Markdown.
    pub meaning: &'static str,
    /// What it completes to, in the snippet syntax of editors, if that is more than the word.
    pub snippet: Option<&'static str>,
}

/// No rule or program may be called one of these.
pub const RESERVED: [&str; 7] = ["skip", "fail", "if", "try", "then", "else", "on"];

pub fn keyword(word: &str) -> Option<&'static Keyword> {
    KEYWORDS.iter().find(|keyword| keyword.word == word)
}

impl Group {
    pub fn keywords(self) -> impl Iterator<Item = &'static Keyword> + Clone {
        KEYWORDS.iter().filter(move |keyword| keyword.group == self)
    }

    pub fn words(self) -> impl Iterator<Item = &'static str> + Clone {
        self.keywords().map(|keyword| keyword.word)
    }

    /// The table's own copy of the word, if it is in this group.
    pub fn find(self, word: &str) -> Option<&'static str> {
        self.words().find(|known| *known == word)
    }
}

const fn word(group: Group, word: &'static str, meaning: &'static str) -> Keyword {
    Keyword { word, group, meaning, snippet: None }
}

const fn form(
    group: Group,
    word: &'static str,
    snippet: &'static str,
    meaning: &'static str,
) -> Keyword {
    Keyword { word, group, meaning, snippet: Some(snippet) }
}

#[rustfmt::skip]
pub const KEYWORDS: &[Keyword] = {
    use Group::*;
    &[
        form(Item, "rule", "rule ${1:name} {\n  lhs { $2 }\n  rhs { $0 }\n}", "A rewriting rule."),
        form(Item, "graph", "graph ${1:name} { $0 }", "A host graph."),
        form(Item, "program", "program ${1:main} { $0 }", "Says in which order rules apply."),
        form(Item, "expect", "expect ${1:main} on { $2 } gives { $0 }", "A test, which `psq test` runs."),
        form(Item, "use", "use \"$0\"", "Brings in another script's graphs, rules and programs."),
        word(Item, "dpo", "The rule does not match if a node that it deletes has an edge outside the match."),
        word(Item, "atomic", "Exploration takes the program as one transition, and the graphs inside it are no states."),

        word(Link, "from", "Reads the graph from a file."),
        word(Link, "nodes", "A table of the graph's nodes, with their labels and attributes."),
        word(Link, "on", "The graph that the program starts from."),

        word(Claim, "gives", "The program succeeds, with this result but for the names of nodes."),
        word(Claim, "fails", "The program fails."),
        word(Claim, "satisfies", "The formula is true of every run."),
        word(Claim, "violates", "The formula is false of some run."),

        form(Section, "lhs", "lhs { $0 }", "L: the pattern that the rule matches."),
        word(Section, "where", "A condition on a match of the pattern before it."),
        form(Section, "unless", "unless { $0 }", "Forbids a match that extends to this pattern."),
        word(Section, "least", "Leaves the matches with the least keys, compared in order."),
        word(Section, "most", "Leaves the matches with the greatest keys, compared in order."),
        word(Section, "weight", "With `--seed`, a match is drawn in proportion to this. A match without a weight above 0 is none."),
        form(Section, "keep", "keep { $0 }", "K: the copies that survive. `+` inherits the outgoing edges, `-` the incoming ones."),
        form(Section, "clone", "clone { $0 }", "Which nodes of `rhs` inherit the edges of which nodes of `lhs`, and how many times."),
        form(Section, "rhs", "rhs { $0 }", "R: what the match becomes. `a = b` merges."),
        form(Section, "each", "each { lhs { $1 }  rhs { $0 } }", "Applies, in the same step, at every match that extends the enclosing one."),

        word(Logic, "and", "Both hold."),
        word(Logic, "or", "At least one holds."),
        word(Logic, "not", "It does not hold."),
        form(Query, "for", "for { $0 }", "The pattern at whose matches the term is computed."),

        word(Step, "if", "`if C then P else Q`: runs C and undoes it, then P if it succeeded and Q if not."),
        word(Step, "try", "`try C then P else Q`: like `if`, but a C that succeeded stands."),
        word(Step, "then", "What runs if the test succeeded."),
        word(Step, "else", "What runs if the test failed."),
        word(Step, "skip", "Succeeds, and does nothing."),
        word(Step, "fail", "Fails."),
        word(Step, "all", "`all r`, `all (r | s)`: one step at all matches of these rules. It fails if there is none."),
        word(Step, "break", "Ends the innermost `!` or `^N` with success. The steps so far stand."),

        word(Temporal, "always", "`always F`: F holds at every point of the run."),
        word(Temporal, "eventually", "`eventually F`: F holds at some point of the run."),
        word(Temporal, "next", "`next F`: F holds one step on."),
        word(Temporal, "some", "`some F`: some run from here satisfies F."),
        word(Temporal, "every", "`every F`: every run from here satisfies F."),
        word(Temporal, "possibly", "`possibly F`: some run from here comes to a point where F holds."),
        word(Temporal, "until", "`F until G`: G holds at some point, and F at every point before it."),
        word(Temporal, "implies", "`F implies G`: G holds if F does."),

        form(State, "@enabled", "@enabled($0)", "`@enabled(r)`: whether the rule has a match in this state."),
        word(State, "@final", "Whether this state has no transition."),

        form(Builtin, "@indeg", "@indeg($0)", "`@indeg(n)`: how many edges enter the node, in the host before the step."),
        form(Builtin, "@outdeg", "@outdeg($0)", "`@outdeg(n)`: how many edges leave the node, in the host before the step."),
        form(Builtin, "@name", "@name($0)", "`@name(n)`: the name that the node has in the host, as a symbol."),
        form(Builtin, "@same", "@same($1, $0)", "`@same(a, b)`: whether the two are one host node."),
        form(Builtin, "@count", "@count({ $0 })", "`@count({ … } where C)`: how many matches the pattern has."),
        form(Builtin, "@exists", "@exists({ $0 })", "`@exists({ … } where C)`: whether the pattern has a match."),
        form(Builtin, "@sum", "@sum($1 for { $0 })", "`@sum(E for { … } where C)`: the sum of E over the matches."),
        form(Builtin, "@min", "@min($0)", "`@min(a, b)`: the smaller of the two. `@min(E for { … })`: the least E over the matches, or `()`."),
        form(Builtin, "@max", "@max($0)", "`@max(a, b)`: the larger of the two. `@max(E for { … })`: the greatest E over the matches, or `()`."),
        form(Builtin, "@if", "@if($1, $2, $0)", "`@if(C, A, B)`: A if the condition holds, and B if not. The other is not computed."),
        form(Builtin, "@abs", "@abs($0)", "`@abs(a)`: the number without its sign."),
        form(Builtin, "@floor", "@floor($0)", "`@floor(a)`: the greatest integer that is not above the number."),
        form(Builtin, "@sqrt", "@sqrt($0)", "`@sqrt(a)`: the square root, as a decimal."),
        form(Builtin, "@number", "@number($0)", "`@number(a)`: the number that a symbol spells, or the number itself."),
        form(Builtin, "@text", "@text($0)", "`@text(a)`: a symbol or a number, as a symbol."),
        form(Builtin, "@len", "@len($0)", "`@len(s)`: how many code points the symbol has."),
        form(Builtin, "@contains", "@contains($1, $0)", "`@contains(s, part)`: whether one symbol occurs in the other."),
        form(Builtin, "@matches", "@matches($1, \"$0\")", "`@matches(s, \"regex\")`: whether the regular expression matches somewhere in the symbol."),
        form(Builtin, "@is_int", "@is_int($0)", "`@is_int(a)`: whether the label is an integer."),
        form(Builtin, "@is_number", "@is_number($0)", "`@is_number(a)`: whether the label is an integer or a decimal."),
        form(Builtin, "@is_symbol", "@is_symbol($0)", "`@is_symbol(a)`: whether the label is a symbol."),
    ]
};
