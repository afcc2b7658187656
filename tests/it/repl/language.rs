//! Attributes, parameters and steps of several parts in a session.

use super::{Prints, session_in};
use crate::common::{Folder, Ran};

const TYPED: &str = r#"graph g { a: 1 {name: "A b"} -{km: 3}-> c: 0;  b: 2 -> c }
rule add(?k, ?why) {
  lhs { n: ?x } where ?x > 0 and @exists({ n <->+ m })
  least ?x
  rhs { n: (?x + ?k) {why: ?why} }
}
rule bump { lhs { n: ?x } rhs { n: (?x + 1) } }
rule pass { lhs { m: ?x -> n: _ }  rhs { m -> n {got: ?x} } }
rule zero { lhs { n: 0 }  rhs { n }  each { lhs { m: ?x -> n }  rhs { m: 0 -> n } } }
atomic program twice(?k) { (add(?k, again); if zero then skip else break)^2 }
"#;

fn session(input: &str) -> Ran {
    session_in(&Folder::with(&[]), &[], &format!("{TYPED}{input}"))
}

#[test]
fn commands_take_calls() {
    let input = ":list\n:matches add(1, \"a ) b\") 5\n:step add(5, \"a ) b\") 1 // (so)\n:why add(1, x)\n:show add(1, x)\n:step add\n";
    let ran = session(input).prints(&["add(?k, ?why)", "twice(?k)", "atomic", "1. n=a"]);
    let ran = ran
        .prints(&["add(5, \"a ) b\") at n=a", "a: 6 {name: \"A b\", why: \"a ) b\"} -{km: 3}-> c"]);
    ran.prints(&["`add(1, x)` does match, at n=b", "rule add(?k, ?why) {"]).says("[arguments]");
}

#[test]
fn a_step_at_all_matches_is_one_step_to_open_and_to_undo() {
    session(":step all bump\n:open glued\n:undo\n:run twice(1)\n").prints(&[
        "all bump at 3 matches",
        "a: 2",
        "rule glued",
        "undid `:step all bump`",
        "a: 1",
        "add(1, again) at n=a",
        ": finished",
    ]);
}

#[test]
fn slips_with_calls_are_met_with_what_was_meant() {
    let input = "rule up(?k) { lhs { n: ?x } rhs { n: (?x + ?k) } }\n:step up 3\n:all bump\n:check x\n:run (all up(1))^7\n";
    let ran = session(input).says("`up(3)`").says("`:run all bump`").says(":explore --check");
    ran.prints(&["up ×7: at each match, relabels 1 node"]);
}

#[test]
fn a_conflict_leaves_the_graph_as_it_was() {
    let ran = session(":run all bump; all pass\n:show\n").says("[conflict]").says("is as it was");
    ran.prints(&["graph g {", "a: 1"]);
}

#[test]
fn why_looks_at_the_moment_of_the_last_failure() {
    let ran = session(":run all bump; zero\n:why\n:why zero\n:step bump\n:why\n");
    let ran = ran.says("`zero` had no match after 1 step").says("no failure to explain");
    ran.prints(&[
        "failed after 1 step",
        "`zero` has no match",
        "When the last run failed",
        "has no match",
        "does match",
    ]);
}

#[test]
fn a_saved_session_keeps_all_of_it() {
    let folder = Folder::with(&[("roads.csv", "source,target,toll\nx,y,7\n"), ("none.psq", "")]);
    let input = format!(
        ":load none.psq\n{TYPED}:reload\n:host g\n:step add(1, x)\n:save s.psq\n:save g.json\n"
    );
    assert_eq!(session_in(&folder, &[], &input).err, "");
    session_in(
        &folder,
        &["s.psq"],
        ":iso g.json --attributes\n:iso g --attributes\n:run twice(1)\n",
    )
    .prints(&["\nisomorphic", "not isomorphic", ": finished"]);

    let input = ":load roads.csv\nexpect skip on roads gives { a -> b }\n:save r.psq\n";
    session_in(&folder, &[], input).says("spells out `toll`");
    assert!(folder.read("r.psq").contains("x -{toll: 7}-> y"));
}

/// As release 0.1.0 wrote it, with names that have since become words of the language.
#[test]
fn a_session_of_the_first_release_opens() {
    let saved = include_str!("../../stored/session-0.1.0.psq");
    let folder = Folder::with(&[("old.psq", saved)]);
    folder.psq(&["test", "old.psq"]).exits(0);
    let ran = session_in(&folder, &["old.psq"], ":step all 2\n:run break\n:save new.psq\n");
    assert_eq!(ran.prints(&["all at n=n1", "each at", ": finished"]).err, "");
    folder.psq(&["test", "new.psq"]).exits(0);
}
