//! Random programs, and whole scripts.

use super::dice::Dice;
use super::features::Features;
use super::neighbourly::neighbourly;
use super::paired::paired;
use super::pattern::Scope;
use super::rule::draft;
use crate::format::psq;
use crate::graph::Graph;

/// What `main` is like.
#[derive(Clone, Copy)]
pub enum Shape {
    /// Any nesting of the forms of programs.
    Nested,
    /// A loop that goes on while any rule matches, and tries each often, some only as tests.
    Loop,
    /// Long stretches that are undone, in which a further rule keeps changing labels.
    Undone,
    /// Rounds of `all` with a further rule that reads neighbours, between steps that change the edges.
    Rounds,
    /// Steps at the best of several independent pieces, among other changes.
    Pairs,
}

/// Rules `r0`, `r1`, …, a program `p` with a parameter, and `main`.
pub struct Sample {
    pub text: String,
}

struct Writer {
    features: Features,
    /// How many parameters each rule has.
    arities: Vec<usize>,
    /// Whether it is writing `p`.
    in_p: bool,
}

impl Sample {
    pub fn new(dice: &mut Dice, rules: usize, shape: Shape, features: Features) -> Sample {
        let (mut text, mut arities) = (String::new(), Vec::new());
        for rule in 0..rules {
            let dice = &mut dice.branch();
            let arity = if features.variables { dice.pick(&[0, 0, 0, 0, 0, 0, 1, 2]) } else { 0 };
            text += &draft(dice, &format!("r{rule}"), arity, features);
            arities.push(arity);
        }
        let mut writer = Writer { features, arities, in_p: true };
        let atomic = if dice.one_in(3) { "atomic " } else { "" };
        text += &format!("{atomic}program p(?n) {{ {} }}\n", writer.nested(dice, 1, false));
        writer.in_p = false;
        let main = match shape {
            Shape::Nested => {
                format!(
                    "(try {})^5;  {}",
                    writer.nested(dice, 3, false),
                    writer.nested(dice, 2, false)
                )
            }
            Shape::Loop => writer.round(dice) + "!",
            Shape::Undone => {
                // Items that are newer than a checkpoint need no entries, so random rules alone make few.
                text += "rule flip { lhs { n: ?x } rhs { n: (?x != true) } }\n";
                format!("({}; if (flip^12; {})^3)^4", writer.round(dice), writer.round(dice))
            }
            Shape::Pairs => {
                text += &paired(dice, "pair");
                format!(
                    "(try pair; if (pair; {}); try {})^6",
                    writer.round(dice),
                    writer.round(dice)
                )
            }
            Shape::Rounds => {
                text += &neighbourly(dice, "gather");
                let round = format!("try all gather; try {}", writer.round(dice));
                format!("(try all gather; if ({round}); {round})^3")
            }
        };
        Sample { text: text + &format!("program main {{ {main} }}\n") }
    }

    /// With a host, for the message of a failure.
    pub fn on(&self, host: &Graph) -> String {
        let mut graph = Vec::new();
        psq::write(host, "g", &mut graph).unwrap();
        String::from_utf8(graph).unwrap() + &self.text
    }
}

impl Writer {
    fn argument(&self, dice: &mut Dice) -> String {
        let variables = self.in_p.then(|| "?n".to_owned()).into_iter().collect();
        Scope::new(self.features, variables).value(dice)
    }

    fn call(&self, rule: usize, dice: &mut Dice) -> String {
        let arguments: Vec<String> = (0..self.arities[rule]).map(|_| self.argument(dice)).collect();
        match arguments.is_empty() {
            true => format!("r{rule}"),
            false => format!("r{rule}({})", arguments.join(", ")),
        }
    }

    /// A rule, or `all` of it.
    fn step(&self, rule: usize, dice: &mut Dice) -> String {
        let dice = &mut dice.branch();
        let (call, other) = (self.call(rule, dice), dice.below(self.arities.len()));
        match dice.below(12) {
            9 | 10 if self.features.all => format!("all {call}"),
            11 if self.features.all => format!("all ({call} | {})", self.call(other, dice)),
            _ => call,
        }
    }

    fn round(&self, dice: &mut Dice) -> String {
        let dice = &mut dice.branch();
        let (is_choice, mut parts) = (dice.one_in(4), vec![]);
        for rule in 0..self.arities.len() {
            let Some(dice) = &mut dice.maybe(true, 1) else { continue };
            let (step, other) = (self.step(rule, dice), dice.below(self.arities.len()));
            parts.push(match dice.below(10) {
                _ if is_choice => step,
                6 => format!("if {step}"),
                7 => format!("try {step}^{}", 2 + dice.below(3)),
                8 | 9 => format!("try ({step} | {})", self.step(other, dice)),
                _ => format!("try {step}"),
            });
        }
        parts.extend(parts.is_empty().then(|| "skip".to_owned()));
        format!("({})", parts.join(if is_choice { " | " } else { ";  " }))
    }

    fn nested(&self, dice: &mut Dice, depth: usize, may_break: bool) -> String {
        let dice = &mut dice.branch();
        let part = |dice: &mut Dice, may_break| {
            let depth = dice.below(depth);
            self.nested(dice, depth, may_break)
        };
        match (depth, dice.below(16)) {
            (0, 11 | 12) if may_break => "break".to_owned(),
            (0, 13) if !self.in_p => format!("p({})", self.argument(dice)),
            (0, 14) => dice.pick(&["skip", "fail"]).to_owned(),
            (0, _) | (_, 0) => self.step(dice.below(self.arities.len()), dice),
            (_, 1..3) => format!("({})!", part(dice, true)),
            (_, 3..5) => format!("({})^{}", part(dice, true), dice.below(4)),
            (_, form) => {
                let first = part(dice, may_break && form < 10);
                let [second, third] = [(); 2].map(|()| part(dice, may_break));
                match form {
                    5..8 => format!("({first} | {second} | {third})"),
                    8..10 => format!("({first}; {second}; {third})"),
                    10..12 => format!("(if {first} then {second} else {third})"),
                    12..14 => format!("(try {first} then {second} else {third})"),
                    _ => format!("(try {first}; {second}; {third})"),
                }
            }
        }
    }
}
