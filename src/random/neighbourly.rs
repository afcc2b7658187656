//! Random rules that give a node or an edge new values from its neighbours, as `all` is mostly used.

use super::dice::Dice;

pub fn neighbourly(dice: &mut Dice, name: &str) -> String {
    let [one, other] = [(); 2].map(|()| query(&mut dice.branch()));
    let (lhs, rhs) = match dice.below(10) {
        0 => ("n: ?own -> o", format!("n -{{w: {one}}}-> o")),
        1 => ("n: ?own -[e: ?old]-> o", format!("n -[e: ({other}) {{w: {one}}}]-> o")),
        2 => ("n: ?own", format!("n {{w: {one}, k: {other}}}")),
        3 => ("n: ?own {k: 1}", format!("n: ({one}) {{k: {other}}}")),
        // Here two matches can share the item, and may not agree.
        4 => ("n: ?own -> o", "n {w: @indeg(o)} -> o".to_string()),
        5 => ("n: ?own <-> o", format!("n <-{{w: {one}}}-> o")),
        6 => ("n: ?own", format!("n {{w: (0.5 * @outdeg(n) + {one} / 2 - {other})}}")),
        _ => ("n: ?own", format!("n: ({one})")),
    };
    let condition = match dice.below(6) {
        0 => format!("where {other} != 1"),
        1 => format!("most {other}"),
        _ => String::new(),
    };
    format!("rule {name} {{ lhs {{ {lhs} }} {condition} rhs {{ {rhs} }} }}\n")
}

fn query(dice: &mut Dice) -> String {
    let (edge, far, value) = dice.pick(&[
        ("", "m: ?x", "?x"),
        ("", "m {k: ?x}", "?x"),
        ("a", "m: ?x", "?x"),
        ("{w: ?x}", "m", "?x"),
        ("?x", "m: a", "?x"),
        ("", "m: ?own", "?own"),
        ("", "m", "@outdeg(m) - @indeg(n)"),
        ("", "m: 1", "0.1 * @indeg(m)"),
        ("", "m", "@indeg(m) * 1125899906842624"),
    ]);
    let (one_way, either_way) = match edge {
        "" => ("->".to_string(), "<->".to_string()),
        _ => (format!("-{edge}->"), format!("<-{edge}->")),
    };
    let pattern = match dice.below(3) {
        0 => format!("{{ n {one_way} {far} }}"),
        1 => format!("{{ {far} {one_way} n }}"),
        _ => format!("{{ n {either_way} {far} }}"),
    };
    // Most terms are numbers, since a fault ends the run.
    let term = match dice.one_in(12) || !value.contains('?') {
        true => value.to_string(),
        false => format!("@if(@is_number({value}), {value}, 2)"),
    };
    match dice.pick(&["count", "exists", "sum", "sum", "min", "max"]) {
        aggregate @ ("count" | "exists") => format!("@{aggregate}({pattern})"),
        aggregate => format!("@{aggregate}({term} for {pattern})"),
    }
}
