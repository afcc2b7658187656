//! Arguments, steps of several parts, and what can go wrong in them, on the command line.

use crate::common::{Folder, Ran, psq_with_input};

const SCRIPT: &str = "graph g { a: 1 -> c: 0;  b: 2 -> c }
rule add(?k) { lhs { n: ?x } where ?x > 0  rhs { n: (?x + ?k) } }
rule pass { lhs { m: ?x -> n: _ }  rhs { m -> n {got: ?x} } }
rule eat { lhs { m: 1 -> n }  rhs { m } }
rule zero { lhs { n: 0 }  rhs { n }  each { lhs { m: ?x -> n }  rhs { m: 0 -> n } } }
rule share { lhs { n: ?x }  rhs { n {share: (6 / ?x)} } }
rule total { lhs { n: 0 }  rhs { n: @sum(@name(m) for { m -> n }) } }
";

fn psq(command: &str, args: &[&str]) -> Ran {
    psq_with_input(&[&[command, "-"], args].concat(), SCRIPT)
}

#[test]
fn a_rule_takes_its_arguments_as_a_call() {
    assert_eq!(psq("matches", &["add(3)"]).exits(0).out, "n=a\nn=b\n");
    let ran = psq("step", &["add(@count({ x }) * 10)", "--at", "n=b"]).exits(0);
    assert!(ran.says("add(30) at n=b").out.contains("b: 32"));
    assert!(psq("why", &["add(3)"]).exits(0).out.starts_with("`add(3)` does match"));
    assert_eq!(psq("show", &["add(3)"]).exits(0).out, psq("show", &["add"]).exits(0).out);
    for command in ["matches", "why", "step"] {
        psq(command, &["add"]).exits(2).says("[arguments]").says("`add(1)`");
        psq(command, &["add(1, 2)"]).exits(2).says("[arguments]");
        psq(command, &["add(1 / 0)"]).exits(2).says("an argument cannot be computed");
        psq(command, &["eat; eat"]).exits(2).says("a rule is needed");
    }
}

#[test]
fn a_step_of_several_parts_is_one_step_of_its_glued_rule() {
    for rule in ["all add(5)", "zero"] {
        let result = psq("step", &[rule]).exits(0).says("`--show glued`").out;
        let glued = psq("step", &[rule, "--show", "glued"]).exits(0).out;
        let host = SCRIPT.lines().next().unwrap();
        let test = format!("{host}\n{glued}\n{result}\nexpect glued on g gives result");
        psq_with_input(&["test", "-"], &test).exits(0);
    }
    psq("step", &["all add(5)", "--nth", "2"]).exits(2).says("none can be chosen");
    assert_eq!(psq("matches", &["all eat"]).exits(0).out, "m=a, n=c\n");
    psq("matches", &["all (eat | pass)"]).exits(2).says("name one of them");
}

#[test]
fn a_trace_tells_the_parts() {
    let ran = psq("run", &["--program", "all add(1); zero", "--trace"]).exits(0);
    ran.says("step 1: all add(1) at 2 matches: n=a; n=b\n")
        .says("step 2: zero at n=c, and its `each`");
}

#[test]
fn a_conflict_shows_both_matches_and_the_item() {
    for (command, args) in [("run", &["--program", "all pass"][..]), ("step", &["all pass"])] {
        let ran = psq(command, args).exits(2).says("[conflict]").says("the node `c`");
        let ran = ran.says("m=a, n=c sets its `got` to `1`").says("m=b, n=c sets its `got` to `2`");
        assert_eq!(ran.out, "");
    }
    let ran = psq("run", &["--program", "all (eat | pass)", "--on", "g"]).exits(2);
    ran.says("[conflict]").says("`c`");
}

#[test]
fn a_value_that_cannot_be_computed_is_named() {
    let run = |program| psq("run", &["--program", program]).exits(2).says("[evaluation]");
    run("all share").says("the attribute `share`: division by zero").says("the match is n=c");
    run("total").says("`@sum` adds numbers").says("the match is n=c");
    run("add(x + 1)").says("an argument cannot be computed").says("`x + 1`");
}

#[test]
fn a_rule_without_such_a_form_says_so() {
    for form in ["clone", "normal"] {
        psq("show", &["zero", "--as", form]).exits(2).says(&format!("has no {form} form"));
    }
    assert!(psq("show", &["zero", "--as", "span"]).exits(0).out.contains("each"));
}

#[test]
fn iso_compares_attributes_only_when_asked() {
    let [a, b] = ["graph g { x {k: 1} -> y }", "graph g { x -> y {k: 1} }"];
    let folder = Folder::with(&[("a.psq", a), ("b.psq", b)]);
    folder.psq(&["iso", "a.psq", "b.psq"]).exits(0);
    folder.psq(&["iso", "a.psq", "b.psq", "--attributes"]).exits(1);
    folder.psq(&["iso", "a.psq", "a.psq", "--attributes"]).exits(0);
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_a_long_query() {
    let nodes: Vec<String> = (0..300).map(|node| node.to_string()).collect();
    let script = format!(
        "graph g {{ {} }}  rule tick {{ lhs {{ }} rhs {{ }} }}
         rule slow {{ lhs {{ }} rhs {{ n: @count({{ a; b; c; d; e; f }} where {}) }} }}",
        nodes.join(";"),
        "@len(@name(a) ++ @name(b) ++ @name(c) ++ @name(d) ++ @name(e) ++ @name(f)) == 0"
    );
    let folder = Folder::with(&[("s.psq", &script)]);
    let command = folder.command(&["run", "s.psq", "--trace", "--program", "tick; slow"]);
    let mut terminal = rexpect::session::spawn_command(command, Some(60_000)).unwrap();
    terminal.exp_string("step 1").unwrap();
    // Long enough to be inside the query on any but a very slow machine, where the test proves less.
    std::thread::sleep(std::time::Duration::from_millis(300));
    terminal.send_control('c').unwrap();
    let rest = terminal.exp_eof().unwrap();
    assert!(rest.contains("1 step, 300 nodes") && rest.contains(": interrupted"), "{rest}");
}
