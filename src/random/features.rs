//! What a random rule or host may use.

use super::dice::Dice;

#[derive(Clone, Copy, Debug)]
pub struct Features {
    pub labels: bool,
    /// And `_` inside terms.
    pub variables: bool,
    /// Expressions in `rhs`, which may have no value.
    pub arithmetic: bool,
    /// `where`, `unless` and `dpo`.
    pub conditions: bool,
    pub attributes: bool,
    pub either: bool,
    pub paths: bool,
    pub overlaps: bool,
    pub queries: bool,
    /// `least`, `most` and `weight`.
    pub rankings: bool,
    pub each: bool,
    pub all: bool,
    /// `@name`.
    pub names: bool,
    /// Whether most items are kept whole, as long runs need.
    pub is_gentle: bool,
    /// Slips in marks and labels, which the checker may refuse.
    pub mistakes: bool,
}

impl Features {
    /// Spans without labels.
    pub const BARE: Features = Features::every(false);

    /// Spans whose steps always have a result.
    pub const LABELS: Features = Features { labels: true, variables: true, ..Features::BARE };

    pub const ALL: Features = Features::every(true);

    const fn every(on: bool) -> Features {
        Features {
            labels: on,
            variables: on,
            arithmetic: on,
            conditions: on,
            attributes: on,
            either: on,
            paths: on,
            overlaps: on,
            queries: on,
            rankings: on,
            each: on,
            all: on,
            names: on,
            is_gentle: on,
            mistakes: false,
        }
    }

    /// Some of these. A fault that needs a few features shows sooner where the others are left out.
    pub fn some(self, dice: &mut Dice) -> Features {
        let mut dice = dice.branch();
        let mut keep = |is_on: bool, times: usize| dice.below(times) > 0 && is_on;
        Features {
            variables: keep(self.variables, 8),
            arithmetic: keep(self.arithmetic, 3),
            conditions: keep(self.conditions, 5),
            attributes: keep(self.attributes, 2),
            either: keep(self.either, 2),
            paths: keep(self.paths, 2),
            overlaps: keep(self.overlaps, 2),
            queries: keep(self.queries, 3),
            rankings: keep(self.rankings, 2),
            each: keep(self.each, 2),
            all: keep(self.all, 2),
            names: keep(self.names, 2),
            is_gentle: keep(self.is_gentle, 5),
            ..self
        }
    }
}
