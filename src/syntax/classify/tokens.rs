//! What a token that is no bracket is, in each kind of bracket.

use super::classifier::Classifier;
use super::frame::{Class, Frame, Inside, Slot, first_slot};
use super::here::{Here, Reading, marks_length, names_rules, negates};
use crate::syntax::keywords::Group;
use crate::syntax::literal::number_length;
use crate::syntax::operators::CONNECTIVES;
use crate::syntax::scan::{self, Kind};

impl Classifier {
    /// Takes the token as it is, and awaits `slot` after it.
    fn take(&mut self, here: &Here, class: Class, slot: Slot) -> Reading {
        self.frame().slot = slot;
        (class, here.token.len())
    }

    pub(super) fn in_script(&mut self, here: &Here) -> Reading {
        let Frame { slot, keyword, .. } = self.top();
        let is_word = here.kind == Kind::Word;
        if let Some(word) = Group::Item.find(here.token)
            && matches!(slot, Slot::Item | Slot::Word(_) | Slot::Operator)
        {
            self.frame().keyword = word;
            let next = match word {
                "dpo" => Slot::Word("rule"),
                "atomic" => Slot::Word("program"),
                "use" => Slot::Path,
                "expect" => Slot::Step,
                _ => Slot::NewName,
            };
            return self.take(here, Class::Keyword, next);
        }
        let (class, next) = match (slot, here.token) {
            _ if here.kind == Kind::LineEnd => (Class::Other, slot),
            (Slot::Step, "on") => (Class::Keyword, Slot::Host),
            (Slot::Claim, "gives") => (Class::Keyword, Slot::Result),
            (Slot::Claim, "fails") => (Class::Keyword, Slot::Item),
            (Slot::Claim, "satisfies" | "violates") => (Class::Keyword, Slot::Operand),
            (Slot::Step, _) => return self.in_program(here),
            (Slot::Operator, ";" | ",") => (Class::Other, Slot::Item),
            (Slot::Operand | Slot::Operator, _) => return self.in_expression(here),
            (Slot::NewName, _) if is_word && keyword == "graph" => (Class::Graph, Slot::Body),
            (Slot::NewName, _) if is_word => (Class::Program, Slot::Body),
            (Slot::Body, "from") => (Class::Keyword, Slot::Path),
            (Slot::Item, "nodes")
                if keyword == "graph" && here.after().trim_start().starts_with('"') =>
            {
                (Class::Keyword, Slot::Path)
            }
            (Slot::Host, _) if is_word => (Class::Graph, Slot::Claim),
            (Slot::Result, _) if is_word => (Class::Graph, Slot::Item),
            _ if matches!(here.kind, Kind::String | Kind::OpenString) => {
                (Class::String, Slot::Item)
            }
            _ => (Class::Other, Slot::Item),
        };
        self.take(here, class, next)
    }

    pub(super) fn in_rule(&mut self, here: &Here) -> Reading {
        let Frame { slot, keyword, .. } = self.top();
        let has_keys = matches!(keyword, "least" | "most");
        // Where an operand is due the word is a symbol, unless a comma ended the keys before it.
        let is_keyword = |word: &&str| {
            slot != Slot::Operand
                || here.after().trim_start().starts_with('{')
                || (*word == "weight" && has_keys && self.previous == Class::Other)
        };
        match Group::Section.find(here.token).filter(is_keyword) {
            Some(word) => {
                self.frame().keyword = word;
                let takes_block = !matches!(word, "where" | "least" | "most" | "weight");
                self.take(
                    here,
                    Class::Keyword,
                    if takes_block { Slot::Brace } else { Slot::Operand },
                )
            }
            None if here.token == "," && has_keys => self.take(here, Class::Other, Slot::Operand),
            None if matches!(here.token, ";" | ",") => self.take(here, Class::Other, Slot::Section),
            None if matches!(slot, Slot::Operand | Slot::Operator) => self.in_expression(here),
            None => self.take(here, Class::Other, slot),
        }
    }

    pub(super) fn in_block(&mut self, here: &Here) -> Reading {
        let Frame { inside, slot, .. } = self.top();
        let (first, is_block) = (first_slot(inside), matches!(inside, Inside::Block(_)));
        let dash = here.rest.strip_prefix('<').unwrap_or(here.rest);
        let (class, length, next) = match here.kind {
            Kind::LineEnd => (Class::Other, 1, if is_block { first } else { slot }),
            Kind::Mark(';' | ',') => (Class::Other, 1, first),
            Kind::Mark(':') => (Class::Other, 1, Slot::Operand),
            Kind::Mark('*') => (Class::Operator, 1, Slot::Operand),
            Kind::Mark('=' | '~') => {
                (Class::Operator, 1 + usize::from(here.rest.starts_with("=>")), first)
            }
            Kind::Mark('.') if here.rest.starts_with("..") => (Class::Operator, 2, Slot::Spread),
            _ if here.touches && self.previous == Class::Node && marks_length(here.rest) > 0 => {
                (Class::Mark, marks_length(here.rest), slot)
            }
            _ if slot == Slot::Operand && number_length(here.rest) > 0 => {
                return self.operand(here);
            }
            _ if dash.starts_with("->") => {
                let walk = usize::from(dash[2..].starts_with(['+', '*']));
                (Class::Arrow, here.rest.len() - dash.len() + 2 + walk, first)
            }
            _ if dash.starts_with('-') => {
                (Class::Arrow, here.rest.len() - dash.len() + 1, Slot::Operand)
            }
            _ if slot == Slot::Operand => return self.operand(here),
            Kind::Word | Kind::String | Kind::OpenString => {
                let class = match first {
                    Slot::Key if slot != Slot::Spread => Class::Key,
                    Slot::Edge => Class::Edge,
                    _ => Class::Node,
                };
                let copy = here.after().strip_prefix('.').map_or(0, scan::word_length);
                (class, here.token.len() + copy + usize::from(copy > 0), Slot::Operator)
            }
            _ => return self.operand(here),
        };
        self.frame().slot = next;
        (class, length)
    }

    pub(super) fn in_expression(&mut self, here: &Here) -> Reading {
        let Frame { inside, slot, .. } = self.top();
        let is_connective = CONNECTIVES.iter().any(|it| it.1 == here.token);
        let is_temporal = self.is_in_formula() && Group::Temporal.find(here.token).is_some();
        let (class, next) = match (slot, here.token) {
            _ if here.kind == Kind::LineEnd => (Class::Other, slot),
            (_, ",") => (Class::Other, first_slot(inside)),
            (Slot::Node, _) if here.kind == Kind::Word => (Class::Node, Slot::Operator),
            (Slot::Step, _) => return self.in_program(here),
            (Slot::Operator, "and" | "or" | "for" | "where") => (Class::Keyword, Slot::Operand),
            (Slot::Operand, "not") if self.is_in_formula() || negates(here.after()) => {
                (Class::Keyword, slot)
            }
            _ if is_temporal && is_connective == (slot == Slot::Operator) => {
                (Class::Keyword, Slot::Operand)
            }
            (Slot::Operand, _) if number_length(here.rest) > 0 => return self.operand(here),
            (_, "+" | "-" | "*" | "/" | "%" | "<" | ">" | "=" | "!") => {
                let is_double =
                    ["++", "==", "!=", "<=", ">="].iter().any(|it| here.rest.starts_with(it));
                self.frame().slot = Slot::Operand;
                return (Class::Operator, 1 + usize::from(is_double));
            }
            _ => return self.operand(here),
        };
        self.take(here, class, next)
    }

    fn operand(&mut self, here: &Here) -> Reading {
        self.frame().slot = Slot::Operator;
        match (here.kind, number_length(here.rest)) {
            (Kind::Mark('?'), _) => (Class::Variable, 1 + scan::word_length(here.after())),
            (Kind::Mark('@'), _) => (Class::Builtin, 1 + scan::word_length(here.after())),
            (_, length @ 1..) => (Class::Number, length.max(here.token.len())),
            (Kind::String | Kind::OpenString, _) => (Class::String, here.token.len()),
            (Kind::Word, _) => (Class::Symbol, here.token.len()),
            _ => (Class::Other, here.token.len()),
        }
    }

    pub(super) fn in_program(&mut self, here: &Here) -> Reading {
        let class = match here.kind {
            Kind::Word if number_length(here.rest) > 0 => Class::Number,
            Kind::Word if here.token == "all" && !names_rules(here.after()) => Class::Program,
            Kind::Word if here.token == "break" && here.after().starts_with('(') => Class::Program,
            Kind::Word if Group::Step.find(here.token).is_some() => Class::Keyword,
            Kind::Word => Class::Program,
            Kind::String | Kind::OpenString => Class::String,
            Kind::Mark('|' | '!' | '^') => Class::Operator,
            _ => Class::Other,
        };
        (class, here.token.len())
    }
}
