//! Matching costs in proportion to what changes. The cost is the count of candidates that `--stats`
//! reports, so nothing here depends on the clock.

use crate::common::psq_with_input;

fn each(n: usize, statement: impl Fn(usize) -> String) -> String {
    (0..n).map(|index| statement(index) + "\n").collect()
}

fn path(n: usize) -> String {
    each(n, |node| format!("{node} -> {}", node + 1))
}

/// A path whose nodes are declared in a scattered order.
fn scattered_path(n: usize) -> String {
    each(n, |node| (node * 7919 % n).to_string()) + &path(n)
}

fn star(n: usize) -> String {
    each(n, |leaf| format!("h: 0 -> {leaf}"))
}

/// Four times the host must take about four times the steps, and not much more than that in candidates.
#[track_caller]
fn assert_linear(host: impl Fn(usize) -> String, rules: &str) {
    assert_linear_with(&[], host, rules);
}

/// The same with and without a seed.
#[track_caller]
fn assert_linear_by_any_chance(host: impl Fn(usize) -> String, rules: &str) {
    assert_linear(&host, rules);
    assert_linear_with(&["--seed", "1"], host, rules);
}

#[track_caller]
fn assert_linear_with(options: &[&str], host: impl Fn(usize) -> String, rules: &str) {
    let [small, large] = [400, 1600].map(|n| {
        let (steps, candidates) = cost(options, &host(n), &rules.replace('N', &n.to_string()));
        assert!(steps >= n / 2, "only {steps} steps for {n}");
        candidates
    });
    assert!(large < 6 * small.max(2000), "{small} candidates, then {large}");
}

/// The steps and the candidates of a run.
#[track_caller]
fn cost(options: &[&str], host: &str, rules: &str) -> (usize, usize) {
    let script = format!("graph g {{ {host} }}\n{rules}");
    let ran = psq_with_input(&[&["run", "-q", "--stats", "-"], options].concat(), &script).exits(0);
    let rows = ran.err.lines().skip_while(|line| !line.starts_with("rule ")).skip(1);
    let column = |index: usize| {
        rows.clone()
            .map(|row| row.split_whitespace().nth(index).unwrap().parse::<usize>().unwrap())
            .sum()
    };
    (column(1), column(3))
}

const TALLY: &str = "rule tally { lhs { h: ?n -> x: () } rhs { h: (?n + 1) -> x: done } }";
const TICK: &str = "rule tick { lhs { c: ?n } where ?n < N rhs { c: (?n + 1) } }";

#[test]
fn a_rule_that_keeps_failing() {
    let rules = "rule never { lhs { a -> b -> c -> a } rhs { } } dpo rule prune { lhs { a -> b } rhs { a } }";
    assert_linear(scattered_path, rules);
}

#[test]
fn conditions_that_a_deletion_makes_true() {
    assert_linear(scattered_path, "rule peel { lhs { n } where @indeg(n) == 0 rhs { } }");
    assert_linear(scattered_path, "rule peel { lhs { n } unless { m -> n } rhs { } }");
    assert_linear(scattered_path, "rule peel { lhs { n } unless { n -> m -> k } rhs { } }");
    assert_linear(
        scattered_path,
        "rule mark { lhs { n: () } unless { n -> m: () } rhs { n: done } }",
    );
    assert_linear(
        |n| star(n) + &scattered_path(n - 1),
        "rule peel { lhs { h: 0 -> n } unless { n -> m } rhs { h } }",
    );
}

#[test]
fn a_counter_beside_the_pattern() {
    let host = |n| scattered_path(n) + "c: 0; 0: seen";
    assert_linear(
        host,
        "rule visit { lhs { c: ?n; a: seen -> b: () } where ?n < N rhs { c: (?n + 1); a -> b: seen } }",
    );
    assert_linear(
        host,
        &format!(
            "rule never {{ lhs {{ c: ?n; a -> b -> a }} where ?n % 2 == 0 rhs {{ }} }} {TICK}"
        ),
    );
    assert_linear(
        host,
        "rule peel { lhs { c: ?n; x: () } where @is_int(?n) unless { x -> y } rhs { c: (?n + 1) } }",
    );
}

#[test]
fn phases_that_take_turns() {
    let rules = "rule even { lhs { c: even; x } unless { y -> x } rhs { c: odd } }
                 rule odd { lhs { c: odd; x } unless { x -> y } rhs { c: even } }";
    assert_linear(|n| scattered_path(n) + "c: even", rules);
}

#[test]
fn parts_joined_by_a_value() {
    let items = |n| each(n, |item| format!("{item}: item({})", item * 7919 % n));
    assert_linear(
        |n| items(n) + "c: 0",
        "rule take { lhs { c: ?i; x: item(?i) } rhs { c: (?i + 1) } }",
    );
    assert_linear(
        |n| items(n) + "c: -1",
        "rule take { lhs { c: ?i; x: item(?k) } where ?k == ?i + 1 rhs { c: ?k } }",
    );
    assert_linear(
        |n| items(n) + &star(n),
        "rule take { lhs { h: ?i -> x: item(?i) } rhs { h: (?i + 1) } }",
    );
    let pairs = |n| each(n, |node| format!("{node}: {}", node * 7919 % n / 2));
    assert_linear(pairs, "rule merge { lhs { a: ?x; b: ?x } rhs { a = b } }");
    assert_linear(
        pairs,
        "rule mark { lhs { a: ?x } where @is_int(?x) unless { b: done(?x) } rhs { a: done(?x) } }",
    );
}

#[test]
fn parts_joined_by_an_inequality() {
    let items = |n| each(n, |item| format!("{item}: v({})", item * 7919 % n));
    assert_linear(
        items,
        "rule least { lhs { a: v(?x) } unless { b: v(?y) } where ?y < ?x rhs { } }",
    );
    let edges = |n| each(n, |item| format!("a{item} -{}-> b{item}", item * 7919 % n));
    assert_linear(
        edges,
        "rule most { lhs { a -?x-> b } unless { c -?y-> d } where ?x < ?y rhs { } }",
    );
    let never = "rule never { lhs { c: ?n; x: v(?k) } where @is_int(?n) and ?k < 0 - ?n rhs { } }";
    assert_linear(|n| items(n) + "c: 0", &format!("{never} {TICK}"));
}

#[test]
fn a_gate_that_opens_and_shuts() {
    let rules = "rule work { lhs { x: () } unless { s: stop } rhs { x: done; s: stop } } rule open { lhs { s: stop } rhs { } }";
    assert_linear(path, rules);
}

#[test]
fn a_hub_that_changes_at_every_step() {
    assert_linear(star, TALLY);
    assert_linear(
        |n| each(n, |leaf| format!("{leaf} -> h: 0")),
        &TALLY
            .replace("h: ?n -> x: ()", "x: () -> h: ?n")
            .replace("h: (?n + 1) -> x: done", "x: done -> h: (?n + 1)"),
    );
    assert_linear(
        star,
        "rule grow { lhs { h: ?n -> x } where ?n >= 0 unless { x -> y } rhs { h: (?n + 1) -> x -> y } }",
    );
    assert_linear(
        star,
        "dpo rule prune { lhs { h: ?n -> x } where @outdeg(h) > 1 rhs { h: (?n + 1) } }",
    );
    assert_linear(
        star,
        &format!("rule never {{ lhs {{ h: ?n -> x: big(?k) }} where ?n < ?k rhs {{ }} }} {TALLY}"),
    );
}

#[test]
fn a_hub_that_comes_to_fit_again_and_again() {
    let never = |pattern: &str| {
        format!("rule never {{ lhs {{ {pattern} }} where ?n % 2 == 0 rhs {{ }} }} {TICK}")
    };
    assert_linear(star, &never("h: ?n -other-> x"));
    assert_linear(star, &never("h: ?n -> x -> y"));
    assert_linear(|n| star(n) + &path(n), &never("h: ?n -> x -> y: rare"));
    assert_linear(|n| star(n) + &path(n), &never("h: ?n -> x -> y -> x"));
    let blocked = "rule never { lhs { h: ?n -> x } where ?n % 2 == 0 unless { x -> y } rhs { } }";
    assert_linear(|n| star(n) + &path(n), &format!("{blocked} {TICK}"));
}

#[test]
fn a_hub_that_is_passed_through() {
    let host = |n| each(n, |index| format!("a{index} -> h -> b{index}: out")) + "h -special-> z";
    assert_linear(
        host,
        "rule pass { lhs { a: () -> h -special-> z } rhs { a: done -> h -special-> z } }",
    );
    assert_linear(host, "rule pair { lhs { a -> h -> b: out } rhs { h } }");
}

#[test]
fn a_node_with_many_matches_is_gone_round_once() {
    let rule =
        "rule mark { lhs { a: centre -> b } unless { b -> c: mark } rhs { a -> b -> c: mark } }";
    let [narrow, wide] = [5, 20].map(|width| {
        let spoke =
            |b| format!("a{}: centre -> b{b};", b / width) + &each(20, |c| format!("b{b} -> c{c}"));
        let (steps, candidates) = cost(&[], &each(400, spoke), rule);
        assert_eq!(steps, 400);
        candidates
    });
    assert!(2 * wide < 3 * narrow, "{narrow} candidates, then {wide}");
}

#[test]
fn an_edge_test_between_hubs() {
    let host = |n| star(n) + &each(n, |index| format!("in{index} -> t: target"));
    assert_linear(
        host,
        "rule link { lhs { h: 0 -> x; t: target } unless { h -> t } unless { x -> t } rhs { h -> x -> t } }",
    );
}

#[test]
fn the_state_after_an_undo() {
    let program = "program main { (try (tally; tally; fail); if tally then tally else fail)! }";
    assert_linear(star, &format!("{TALLY} {program}"));
    let rules = "dpo rule prune { lhs { a -> b } rhs { a } } program main { (if prune then prune else fail)! }";
    assert_linear(scattered_path, rules);
}

#[test]
fn the_plan_starts_from_what_is_rare() {
    let host = |n| path(n) + &each(n, |node| format!("{node}: common")) + "r: at(0) -> 0";
    let rules = "rule walk { lhs { b: common; a: common -> b; r: at(?k) -> a } rhs { a -> b; r: at(?k + 1) -> b } }";
    assert_linear(host, rules);
}

fn numbers(n: usize) -> String {
    each(n, |node| format!("{node}: {}", node * 7919 % n + 1))
}

fn weighted_star(n: usize) -> String {
    each(n, |leaf| format!("h: 0 -{{w: {}}}-> {leaf}", leaf * 7919 % n + 1))
}

fn chores(n: usize) -> String {
    each(n, |node| format!("{node}: todo"))
}

#[test]
fn a_query_at_a_hub_that_every_step_touches() {
    assert_linear(
        star,
        "rule count { lhs { h: 0 -> x: () } rhs { h -> x: @count({ h -> y: () }) } }",
    );
    let take = |condition: &str| {
        format!("rule take {{ lhs {{ h: 0 -{{w: ?w}}-> x }} where {condition} rhs {{ h; x }} }}")
    };
    assert_linear_by_any_chance(weighted_star, &take("@sum(?v for { h -{w: ?v}-> y }) > 0"));
    assert_linear_by_any_chance(weighted_star, &take("?w == @min(?v for { h -{w: ?v}-> y })"));
}

#[test]
fn a_query_over_the_whole_graph() {
    let rules = "rule finish { lhs { c: open } where @count({ n: todo }) == 0 rhs { c: closed } }
        rule work { lhs { n: todo } rhs { n: @count({ m: todo }) } }";
    assert_linear(|n| chores(n) + "c: open", rules);
    let take =
        |condition: &str| format!("rule take {{ lhs {{ n: ?x }} where {condition} rhs {{ }} }}");
    assert_linear_by_any_chance(numbers, &take("?x == @min(?y for { m: ?y })"));
    assert_linear_by_any_chance(numbers, &take("?x <= @sum(?y for { m: ?y })"));
    assert_linear(
        |n| each(n, |node| format!("{node}: {}", node * 7919 % n / 3)),
        &take("@count({ m: ?x }) > 1"),
    );
}

#[test]
fn a_query_in_a_query() {
    let rule = "rule finish { lhs { n: () } where not @exists({ n -> m } where not @exists({ m: done })) rhs { n: done } }";
    assert_linear_by_any_chance(scattered_path, rule);
}

#[test]
fn the_least_match_again_and_again() {
    let sort = "rule next { lhs { t: last(?i); n: ?x } unless { n -> m } least ?x rhs { t: at(?i) -> n: last(?i + 1) } }";
    assert_linear_by_any_chance(|n| numbers(n) + "t: last(0)", sort);
    let at_hub = "rule next { lhs { h: ?k -{w: ?w}-> x: () } where ?k < ?w least ?w rhs { h: (?k + 1) -> x: ?k } }";
    assert_linear_by_any_chance(weighted_star, at_hub);
    assert_linear(
        numbers,
        "rule top { lhs { n: ?x } most ?x rhs { } } program main { (all top)! }",
    );
}

#[test]
fn fair_draws_from_a_product() {
    let reactions = "rule bind { lhs { a: x; b: y } weight 2 rhs { c: z } } rule decay { lhs { c: z } weight 0.5 rhs { } }";
    assert_linear_by_any_chance(|n| each(n, |pair| format!("a{pair}: x; b{pair}: y")), reactions);
    let link = "rule link { lhs { a: todo; b: todo } unless { a -> b } rhs { a -> b } } program main { link^N }";
    assert_linear_by_any_chance(chores, link);
    assert_linear_by_any_chance(numbers, "rule take { lhs { n: ?x } weight ?x rhs { } }");
}

#[test]
fn all_and_each_cost_what_their_matches_do() {
    let wave = "rule flood { lhs { a: wet <-> b: () } rhs { a <-> b: wet } } program main { (all flood)! }";
    assert_linear(|n| scattered_path(n) + "0: wet", wave);
    let gather =
        "rule gather { lhs { a: want(?c) } rhs { a: done } each { lhs { b: ?c } rhs { a -> b } } }";
    assert_linear(|n| numbers(n) + &each(n, |wish| format!("w{wish}: want({wish})")), gather);
}

#[test]
fn paths_from_one_node() {
    let rooted = |n| scattered_path(n) + "0: root\n";
    assert_linear_by_any_chance(
        rooted,
        "rule mark { lhs { r: root ->+ n: () } rhs { r; n: live } }",
    );
    let with_garbage = |n| rooted(n) + &each(n, |node| format!("g{node} -> g{}", (node + 1) % n));
    assert_linear_by_any_chance(
        with_garbage,
        "rule collect { lhs { n: () } unless { r: root ->+ n } rhs { } }",
    );
}

#[test]
fn an_argument_that_says_where_to_look() {
    assert_linear(
        numbers,
        "rule take(?k) { lhs { n: ?k } rhs { } } program main { take(@count({ n }))! }",
    );
}

#[test]
fn an_attribute_of_a_hub_that_no_rule_reads() {
    assert_linear(
        star,
        "rule see { lhs { h: 0 -> x {seen: ()} } rhs { h {last: @name(x)} -> x {seen: true} } }",
    );
}

#[test]
fn keys_that_read_two_independent_pieces() {
    let host = |n| each(n, |node| format!("{node}: {}", node * 7919 % 1009));
    for keys in ["least ?x + ?y", "least ?x, ?y", "most ?x - ?y"] {
        assert_linear(
            host,
            &format!("rule join {{ lhs {{ a: ?x; b: ?y }} {keys} rhs {{ a: (?x + ?y) }} }}"),
        );
    }
}
