//! The constants that a rule asks of an item, by which the census sorts items.

use crate::engine::expr::{Code, Leaf, Operation, Reg, Source, hash_by_value};
use crate::engine::pattern::{Matcher, Shape, Test};
use crate::graph::Sort;
use crate::rule::BinaryOp;

/// Deeper parts of a term are left to the search.
const DEEPEST: usize = 4;

/// A place to look at in every node, or in every edge.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Place {
    pub sort: Sort,
    pub source: Source,
    pub path: Vec<u32>,
    /// Whether only the head of a term counts.
    pub is_of_head: bool,
}

/// The constants that an item must carry to be in a register: each a place, and the hash of what is there.
pub fn features(matcher: &Matcher, reg: Reg) -> Vec<(Place, u64)> {
    let (domain, mut found) = (&matcher.domains[reg], Vec::new());
    let place = |source: Source, path: &[u32]| Place {
        sort: domain.sort(),
        source,
        path: path.to_vec(),
        is_of_head: false,
    };
    let mut shapes = vec![(place(Source::label_of(domain.sort()), &[]), &domain.shape)];
    shapes.extend(
        domain.attributes.iter().map(|(key, shape)| (place(Source::Attribute(*key), &[]), shape)),
    );
    for test in &domain.tests {
        match test {
            Test::Fits(field, shape) => shapes.push((place(field.source, &field.path), shape)),
            Test::Holds(Code::Apply(Operation::Binary(BinaryOp::Equal), sides)) => {
                if let [Code::Leaf(Leaf::Field(field)), Code::Const(label)]
                | [Code::Const(label), Code::Leaf(Leaf::Field(field))] = &**sides
                {
                    found.push((place(field.source, &field.path), hash_by_value(label)));
                }
            }
            Test::Holds(_)
            | Test::Same(_)
            | Test::Positive(_)
            | Test::Walk(_)
            | Test::NotAll(_) => {}
        }
    }
    while let Some((at, shape)) = shapes.pop() {
        match shape {
            Shape::Exactly(label) => found.push((at, hash_by_value(label))),
            Shape::Term(head, args) => {
                let args = (0..).zip(args).filter(|_| at.path.len() < DEEPEST);
                shapes.extend(args.map(|(index, arg)| {
                    (place(at.source, &[&at.path[..], &[index]].concat()), arg)
                }));
                found.push((Place { is_of_head: true, ..at }, head.fingerprint()));
            }
            Shape::Any | Shape::Present | Shape::Typed(_) => {}
        }
    }
    found
}
