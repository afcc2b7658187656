//! A rule made ready to run.

use super::effect::Effect;
use super::output::{Computed, Outputs};
use super::recipe::Recipes;
use crate::engine::expr::{Faults, Keys, Reg};
use crate::engine::outcome::Purpose;
use crate::engine::pattern::{Compiler, Matcher, Scope};
use crate::engine::settings::Tuning;
use crate::graph::{Aspects, Label};
use crate::rule::{Clause, Rule};

/// How to find a rule's matches and what to do at one. It holds nothing about any graph, so one
/// serves any number of graphs and threads.
pub struct CompiledRule {
    pub(in crate::engine) matcher: Matcher,
    /// Its own, unless it was compiled along with other rules.
    pub(in crate::engine) keys: Keys,
    pub(super) effect: Effect,
    /// None, if no step of it can be glued.
    pub(super) recipes: Recipes,
    /// The pairs of registers under `~`.
    overlaps: Vec<[Reg; 2]>,
    pub(in crate::engine) arguments: Vec<Computed>,
}

impl CompiledRule {
    pub fn new(rule: &Rule) -> Self {
        CompiledRule::tuned(rule, Tuning::SHIPPED)
    }

    pub fn tuned(rule: &Rule, tuning: Tuning) -> Self {
        let mut keys = Keys::default();
        let constants = vec![None; rule.parameters.len()];
        let compiled = CompiledRule::among(rule, &constants, &[], true, &mut keys, tuning);
        CompiledRule { keys, ..compiled }
    }

    /// One of several rules that share their keys, with the values of those parameters that are constant.
    /// It can also compute the `arguments` of a call, which is all that an empty rule is good for.
    pub(in crate::engine) fn among(
        rule: &Rule,
        constants: &[Option<Label>],
        arguments: &[Clause],
        is_for_all: bool,
        keys: &mut Keys,
        tuning: Tuning,
    ) -> Self {
        let mut compiler = Compiler::new(keys, tuning);
        let mut scope = compiler.rule(rule, &Scope::of_parameters(constants), None);
        let arguments = (arguments.iter())
            .map(|Clause { expr, origin }| {
                let code = compiler.expression(expr, &mut scope, Faults::AreErrors);
                Computed { code, origin: origin.clone(), purpose: Purpose::Argument }
            })
            .collect();
        let outputs = Outputs::new(&rule.span, &mut scope, &mut compiler);
        let effect = Effect::new(&rule.span, &outputs);
        let overlaps = rule.span.lhs.overlaps.clone();
        let recipes = match is_for_all || !(rule.each.is_empty() && overlaps.is_empty()) {
            true => Recipes::new(rule, outputs, &scope, &mut compiler),
            false => Recipes::default(),
        };
        CompiledRule {
            matcher: compiler.finish(),
            keys: Keys::default(),
            effect,
            recipes,
            overlaps,
            arguments,
        }
    }

    /// Whether it can clone an item, or keep one with fewer marks than `+-`.
    pub(in crate::engine) fn splits(&self) -> bool {
        self.recipes.splits
    }

    /// By sort, the values that a step of one part can change on an id.
    #[inline]
    pub(in crate::engine) fn altered(&self) -> [Aspects; 2] {
        self.effect.altered
    }

    /// Whether its step at the match in these registers has several parts.
    #[inline(always)]
    pub(in crate::engine) fn needs_gluing(&self, regs: &[u32]) -> bool {
        self.recipes.all.len() > 1 || self.overlaps.iter().any(|&[a, b]| regs[a] == regs[b])
    }
}
