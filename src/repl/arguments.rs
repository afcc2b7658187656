//! The commands whose arguments take more than a line to read.

use super::call::Call;
use super::context::{Done, Repl};
use crate::api::Rule;
use crate::limits::DEFAULT_MAX_SIZE;

/// Refuses a number that is plainly meant as the rule's argument.
pub fn rule_and_number(repl: &Repl, call: &Call) -> Done<(String, Option<u64>)> {
    let (rule, number) = call.rule()?;
    let needs_one = |it: Rule| it.name() == rule && it.parameters().len() == 1;
    match number.filter(|_| repl.state.script.rule(&rule).is_ok_and(needs_one)) {
        Some(number) => {
            let help = format!("write it in parentheses: `{rule}({number})`");
            Err(repl.console.usage(format!("`{rule}` needs an argument"), help))
        }
        None => Ok((rule, number)),
    }
}

pub fn iso(repl: &mut Repl, call: &Call) -> Done {
    let mut words = call.words();
    let attributes = words.extract_if(.., |word| *word == "--attributes").count() > 0;
    match words[..] {
        [b] => repl.iso(None, b, attributes),
        [a, b] => repl.iso(Some(a), b, attributes),
        _ => Err(call.misused()),
    }
}

pub fn seed(repl: &mut Repl, call: &Call) -> Done {
    match call.words()[..] {
        [] => {}
        [seed] => repl.options.seed = call.number_or_off(seed, 0)?,
        _ => return Err(call.misused()),
    }
    repl.print(match repl.options.seed {
        Some(seed) => format!("seed {seed}: matches and alternatives are drawn at random"),
        None => "no seed: nothing is drawn at random".into(),
    })
}

pub fn limit(repl: &mut Repl, call: &Call) -> Done {
    match call.words()[..] {
        [] => {}
        ["steps", most] => repl.options.max_steps = call.number_or_off(most, 0)?,
        ["size", most] => {
            repl.options.max_size = call.number_or_off(most, 0)?.unwrap_or(DEFAULT_MAX_SIZE)
        }
        ["states", most] => {
            let most = call.number_or_off(most, 1)?;
            repl.options.max_states = most.map(|most| most.try_into().unwrap_or(u32::MAX))
        }
        _ => return Err(call.misused()),
    }
    let steps = repl.options.max_steps.map_or("none".into(), |most| most.to_string());
    let states = repl.options.max_states.map_or("automatic".into(), |most| most.to_string());
    repl.print(format!("limits: steps {steps}, size {}, states {states}", repl.options.max_size))
}
