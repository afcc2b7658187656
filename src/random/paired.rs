//! Random rules whose keys read several independent pieces.

use super::dice::Dice;

pub fn paired(dice: &mut Dice, name: &str) -> String {
    let (lhs, rhs) = dice.pick(&[
        ("a: ?x;  b: ?y", "a: done;  b: ?y"),
        ("a: ?x;  b: ?y", "a: ?y"),
        ("a {k: ?x};  b {w: ?y}", "a {k: ()};  b {w: ?x}"),
        ("a: ?x;  b -[e: ?y]-> c", "a: ?y;  b -[e: done]-> c"),
        ("a: ?x;  b: ?y;  a ~ b", "a: ?x {w: 1};  b: ?y"),
        ("a: ?x;  b <-{w: ?y}-> c;  d", "a: done -> d;  b;  c"),
        ("a: ?x;  b: ?y;  c: ?z", "a: ?y;  b: ?z;  c: done"),
    ]);
    let third = if lhs.contains("?z") { "?z" } else { "@outdeg(a)" };
    let keys = match dice.below(9) {
        0 => "?x, ?y".to_string(),
        1 => "?x - ?y".to_string(),
        2 => format!("?y, {third}, ?x"),
        3 => format!("?x - (?y - {third})"),
        4 => format!("{third}, ?y - 2 * ?x"),
        5 => format!("?x + ?y, {third}"),
        6 => "@count({ a -> m }) + @count({ m -> b })".to_string(),
        // Only some of these sums are exact as decimals.
        7 => "?x * 9007199254740993 + ?y".to_string(),
        _ => "?x + ?y".to_string(),
    };
    let condition =
        dice.pick(&["", "", "where ?x != ?y", "unless { a -> b }", "unless { b -> m: 1 }"]);
    let order = dice.pick(&["least", "most"]);
    format!("rule {name} {{ lhs {{ {lhs} }} {condition} {order} {keys} rhs {{ {rhs} }} }}\n")
}
