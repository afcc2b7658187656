//! The edges that a statement stands for.

use std::borrow::Cow;

use super::{End, Operand, Reader};
use crate::diagnostic::Problem;
use crate::format::dot::items::{Look, Setting};
use crate::format::output::{EDGE_KEY, Owner, bundle_of};
use crate::graph::Symbol;

impl<'a> Reader<'_, 'a> {
    fn ends<'o>(&mut self, of: &'o Operand<'a>, at: &str) -> Result<Cow<'o, [End<'a>]>, Problem> {
        match of {
            Operand::Nodes(nodes) => Ok(nodes[..].into()),
            Operand::Subgraph(index) => {
                let (members, wasted) = self.subgraphs.members(*index);
                self.loader.spend(wasted, at)?;
                Ok(members.into_iter().map(|node| (node, None)).collect())
            }
        }
    }

    pub(super) fn edges(
        &mut self,
        operands: &[Operand<'a>],
        settings: Vec<Setting<'a>>,
        at: &str,
    ) -> Result<(), Problem> {
        let key = settings.iter().rfind(|(key, _)| key == EDGE_KEY);
        let strict = self.loader.graph().header.strict;
        let key = key.filter(|_| !strict).map(|(_, id)| Symbol::new(&id.text));
        let look = self.scope.defaults[1].with(&settings, Owner::Edge, self.loader)?;
        let statement = EdgeStatement { can_repeat: strict || key.is_some(), key, look, settings };
        let mut tails = self.ends(&operands[0], at)?;
        for operand in &operands[1..] {
            let heads = self.ends(operand, at)?;
            let mut count = tails.len().saturating_mul(heads.len());
            if count == 0 {
                self.loader.spend(tails.len() + heads.len(), at)?;
            } else if statement.can_repeat {
                count = (count / 2).saturating_sub(self.loader.graph().edge_count());
            }
            self.loader.make_room(0, count, at)?;
            for tail in tails.iter() {
                heads.iter().try_for_each(|head| self.edge([tail, head], &statement, at))?;
            }
            tails = heads;
        }
        Ok(())
    }

    fn edge(
        &mut self,
        ends: [&End<'a>; 2],
        how: &EdgeStatement<'a>,
        at: &str,
    ) -> Result<(), Problem> {
        let nodes = ends.map(|end| end.0);
        let identity = (bundle_of(self.loader.graph(), nodes), how.key.clone());
        let known = if how.can_repeat { self.known_edges.get(&identity).copied() } else { None };
        let mut port_keys = ["tailport", "headport"];
        let (edge, mut look) = if let Some(edge) = known {
            self.loader.spend(1, at)?;
            let graph = self.loader.graph();
            if graph.ends(edge) != nodes {
                port_keys.reverse();
            }
            (edge, Look::of(edge, graph).with(&how.settings, Owner::Edge, self.loader)?)
        } else {
            let edge = self.loader.edge(nodes, Default::default(), at)?;
            if how.can_repeat {
                self.known_edges.try_reserve(1).map_err(|_| self.loader.out_of_memory(at))?;
                self.known_edges.insert(identity, edge);
            }
            (edge, how.look.clone())
        };
        if ends.iter().any(|end| end.1.is_some()) {
            let port = |side: usize| Some((port_keys[side].into(), ends[side].1.clone()?));
            // To Graphviz, the statement's `tailport` and `headport` win over those at the ends.
            let is_unset = |port: &Setting| how.settings.iter().all(|(key, _)| *key != port.0);
            let ports: Vec<Setting> = (0..2).filter_map(port).filter(is_unset).collect();
            look = look.with(&ports, Owner::Edge, self.loader)?;
        }
        look.give(edge, self.loader.graph());
        Ok(())
    }
}

/// What all the edges of one statement share.
struct EdgeStatement<'a> {
    settings: Vec<Setting<'a>>,
    look: Look,
    key: Option<Symbol>,
    /// Whether an edge of it can be one that exists already.
    can_repeat: bool,
}
