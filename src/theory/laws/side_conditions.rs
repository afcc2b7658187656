//! The checker's side conditions refuse exactly the rules that can meet a label conflict.

use fastrand::Rng;

use super::checked;
use super::random::{self, Labels};
use crate::diagnostic::Code;
use crate::graph::Label;
use crate::syntax::rule_text::span_form;
use crate::theory::{StepError, matches, step};

#[test]
fn a_rule_is_refused_exactly_if_some_host_has_a_conflict() {
    let mut rng = Rng::with_seed(1);
    let mut refused = 0;
    for _ in 0..500 {
        let rule = random::rule(&mut rng, Labels::Careless);
        let text = span_form(&rule);
        let checked = checked(&text);
        let mut numbers = (100..).map(Label::Int);
        let (mut host, m) = random::instance(&rule.span.lhs, || numbers.next().unwrap());
        if checked.has_errors() {
            for error in checked.problems.iter().filter(|problem| !problem.is_warning) {
                assert!(
                    matches!(error.code, Code::WildcardRelabelled | Code::WildcardsMerged),
                    "{text}"
                );
            }
            assert!(matches!(step(&rule, &host, &m), Err(StepError::LabelConflict(..))), "{text}");
            refused += 1;
            continue;
        }
        random::grow(&mut host, 2, 4, Labels::Careless, &mut rng);
        let accepted = &checked.script.rule_set.rules[0];
        for m in matches(accepted, &host) {
            assert_eq!(step(accepted, &host, &m).err(), None, "{text}");
        }
    }
    assert!((100..400).contains(&refused), "{refused}");
}
