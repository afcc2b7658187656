//! Random scripts, as text, so that the checker is tested along with the engine.

use fastrand::Rng;

use crate::check::{NoFiles, Options, Script, check};
use crate::diagnostic::Source;

const HOST_LABELS: [&str; 9] = ["", "", "", "a", "a", "0", "1", "1.0", "f(1)"];
const PATTERNS: [&str; 12] = ["", "", "", "", "", "()", "a", "1", "?x", "?x", "?y", "f(?y)"];

fn pick<'a>(rng: &mut Rng, options: &[&'a str]) -> &'a str {
    options[rng.usize(..options.len())]
}

fn labelled(name: &str, label: &str) -> String {
    if label.is_empty() { name.to_owned() } else { format!("{name}: {label}") }
}

/// The script, unless the checker refuses it.
pub fn script(text: &str) -> Option<Script> {
    let checked =
        check(&Source::new("random", text), Script::default(), &mut NoFiles, Options::default());
    (!checked.has_errors()).then_some(checked.script)
}

/// A graph block with loops, parallel edges, and node 0 as a hub.
pub fn host(rng: &mut Rng, nodes: usize) -> String {
    let mut lines: Vec<String> =
        (0..nodes).map(|node| labelled(&node.to_string(), pick(rng, &HOST_LABELS))).collect();
    for _ in 0..rng.usize(..=2 * nodes) {
        let [source, target] =
            [(); 2].map(|()| if rng.u8(..3) == 0 { 0 } else { rng.usize(..nodes) });
        lines.push(match pick(rng, &HOST_LABELS[..5]) {
            "" => format!("{source} -> {target}"),
            label => format!("{source} -{label}-> {target}"),
        });
    }
    format!("{{ {} }}", lines.join("; "))
}

fn condition(rng: &mut Rng, nodes: &[&str]) -> String {
    let node = rng.choice(nodes).unwrap_or(&"p");
    match rng.u8(..24) {
        0 => "where ?x == ?y".into(),
        1 => "where ?y == ?x + 1 or ?x == a".into(),
        7 => "where ?y == 1 - ?x".into(),
        9 | 10 => format!("where ?y {} ?x", pick(rng, &["<", "<=", ">", ">="])),
        8 => format!("where @outdeg({node}) == @indeg(p) + 1"),
        2 => "where not ?x < 1".into(),
        3 => format!("where @indeg({node}) == 0"),
        4 => format!("where @outdeg({node}) > 1"),
        5 => format!("where @outdeg({node}) < @indeg(p)"),
        6 => format!("where @is_int(?x) and ?x == @indeg({node})"),
        _ => String::new(),
    }
}

fn unless(rng: &mut Rng, matched: &[&str]) -> String {
    let nodes = [matched, &["u", "v"][..rng.usize(..=2)]].concat();
    let mut parts = Vec::new();
    for _ in 0..rng.usize(1..=2) {
        let (Some(source), Some(target)) = (rng.choice(&nodes), rng.choice(&nodes)) else { break };
        parts.push(match rng.u8(..3) {
            0 => labelled(source, pick(rng, &PATTERNS[4..])),
            _ => format!("{source} -{}-> {target}", pick(rng, &["_", "_", "_", "a", "?x"])),
        });
    }
    format!("unless {{ {} }} {}", parts.join("; "), condition(rng, &nodes))
}

/// An item of K: its name, and whether `rhs` is free to label it.
type Copy = (String, bool);

fn copies(rng: &mut Rng, name: &str, label: &str) -> Vec<Copy> {
    let count = [0, 1, 1, 1, 1, 1, 1, 1, 2][rng.usize(..9)];
    (0..count)
        .map(|copy| (format!("{name}.{copy}"), !label.is_empty() && rng.u8(..4) > 0))
        .collect()
}

fn new_label(rng: &mut Rng) -> &'static str {
    pick(rng, &["", "", "a", "a", "0", "1", "1", "f(1)", "?x", "(?x == 1)", "(@indeg(p) % 2)"])
}

fn any_rule(rng: &mut Rng, name: &str) -> String {
    let nodes = &["p", "q", "r"][..[0, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3][rng.usize(..12)]];
    let (mut lhs, mut keep, mut rhs) = (Vec::new(), Vec::new(), Vec::new());
    let mut kept: Vec<Vec<Copy>> = Vec::new();
    for node in nodes {
        let label = pick(rng, &PATTERNS);
        lhs.push(labelled(node, label));
        kept.push(copies(rng, node, label));
    }
    let mut images: Vec<String> =
        ["new"].into_iter().filter(|_| rng.u8(..4) == 0).map(String::from).collect();
    rhs.extend(images.iter().map(|image| labelled(image, new_label(rng))));
    for (copy, is_erased) in kept.iter().flatten() {
        let marks = pick(rng, &["+-", "+-", "+-", "+-", "+-", "+-", "+", "-", ""]);
        keep.push(labelled(&format!("{copy}{marks}"), if *is_erased { "_" } else { "" }));
        rhs.push(match rng.choice(&images) {
            Some(other) if rng.u8(..5) == 0 => format!("{other} = {copy}"),
            _ => labelled(copy, if *is_erased { new_label(rng) } else { "" }),
        });
        images.push(copy.clone());
    }
    for edge in 0..rng.usize(..=nodes.len()) {
        let [source, target] = [(); 2].map(|()| rng.usize(..nodes.len()));
        let (name, label) = (format!("e{edge}"), pick(rng, &PATTERNS[..9]));
        lhs.push(format!("{} -[{}]-> {}", nodes[source], labelled(&name, label), nodes[target]));
        for (copy, is_erased) in copies(rng, &name, label) {
            let (Some((from, _)), Some((to, _))) =
                (rng.choice(&kept[source]), rng.choice(&kept[target]))
            else {
                break;
            };
            let [erased, new] = if is_erased { ["_", new_label(rng)] } else { [""; 2] };
            if rng.u8(..3) > 0 {
                keep.push(format!("{from}+ -[{}]-> {to}-", labelled(&copy, erased)));
                rhs.push(format!("{from} -[{}]-> {to}", labelled(&copy, new)));
            }
        }
    }
    for _ in 0..rng.usize(..=1) * rng.usize(..=2) {
        if let (Some(from), Some(to)) = (rng.choice(&images), rng.choice(&images)) {
            rhs.push(format!("{from} -{}-> {to}", pick(rng, &["()", "a"])));
        }
    }
    let unless: Vec<String> =
        (0..[0, 0, 1, 1, 2][rng.usize(..5)]).map(|_| unless(rng, nodes)).collect();
    let (dpo, condition) = (if rng.u8(..5) == 0 { "dpo " } else { "" }, condition(rng, nodes));
    let [lhs, unless, keep, rhs] = [lhs, unless, keep, rhs].map(|parts| parts.join("; "));
    format!(
        "{dpo}rule {name} {{ lhs {{ {lhs} }} {condition} {unless} keep {{ {keep} }} rhs {{ {rhs} }} }}\n"
    )
}

/// A rule that the checker accepts.
pub fn rule(rng: &mut Rng, name: &str) -> String {
    std::iter::repeat_with(|| any_rule(rng, name)).find(|text| script(text).is_some()).unwrap()
}

/// A program over the rules r0, r1, ….
pub fn program(rng: &mut Rng, rules: usize, depth: usize) -> String {
    if depth == 0 {
        return if rng.u8(..12) == 0 {
            pick(rng, &["skip", "fail"]).into()
        } else {
            format!("r{}", rng.usize(..rules))
        };
    }
    let [a, b, c] = [(); 3].map(|()| {
        let depth = rng.usize(..depth);
        program(rng, rules, depth)
    });
    match rng.u8(..8) {
        0 => format!("({a})!"),
        1 => format!("({a})^{}", rng.u8(..4)),
        2 | 3 => format!("({a} | {b} | {c})"),
        4 => format!("({a}; {b}; {c})"),
        5 => format!("(if {a} then {b} else {c})"),
        6 => format!("(try {a} then {b} else {c})"),
        _ => format!("(try {a}; try {b}; try {c})"),
    }
}
