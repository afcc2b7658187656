//! The edits that a rule, and each `each` in it, makes at any match.

use std::sync::Arc;

use super::output::{Computed, Output, Outputs};
use crate::engine::expr::Reg;
use crate::engine::pattern::{Compiler, JoinId, Scope};
use crate::graph::{Side, Sort};
use crate::limits::deeper;
use crate::rule::{Kept, Polarity, Rule};

#[derive(Default)]
pub struct Recipes {
    /// The rule's own comes first.
    pub all: Vec<Recipe>,
    /// For each, what an account of one of its matches needs.
    pub sites: Arc<Vec<Site>>,
    /// Whether any splits an item, so that it matters what else is matched.
    pub splits: bool,
}

#[derive(Clone)]
pub struct Site {
    /// Which `each` to take at each level.
    pub path: Vec<usize>,
    /// How many nodes and edges its `lhs` has.
    pub size: [usize; 2],
}

#[derive(Default)]
pub struct Recipe {
    pub join: JoinId,
    pub depth: u32,
    /// Its own items, and those of them that it deletes or splits.
    pub matched: Vec<(Sort, Reg)>,
    pub deleted: Vec<(Sort, Reg)>,
    pub split: Vec<(Sort, Reg)>,
    /// How many nodes of R are those around it.
    pub outer: usize,
    pub nodes: Vec<Image>,
    pub absorbing: Vec<Absorbing>,
    /// For the nodes that it splits: a side, a node of R, and how many copies that inherits.
    pub heirs: Vec<(Reg, Side, usize, u64)>,
    pub edges: Vec<EdgeImage>,
    pub each: Vec<usize>,
}

/// Which of an item's copies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CopyKind {
    /// The only one, and it is `+-`.
    Whole,
    /// Of an item that is split, the one that has its name.
    First,
    Later,
}

/// An item of R.
pub struct Image {
    /// Its first member that is whole, if it has one.
    pub host: Option<Reg>,
    /// None are listed if it is just one whole item.
    pub members: Vec<(Reg, CopyKind)>,
    /// Whether it says what the label of `host` is to be.
    pub claims_label: bool,
    pub output: Output,
}

pub struct EdgeImage {
    pub image: Image,
    pub ends: [usize; 2],
    /// For each whole member that has a split end, which ends those are.
    pub placed: Vec<(Reg, [bool; 2])>,
    /// For a `<->`, the node of L that is its source unless it is turned.
    pub source: Option<Reg>,
}

/// A node of an enclosing R that an `each` merges its own into.
pub struct Absorbing {
    pub image: usize,
    pub members: Vec<(Reg, CopyKind)>,
    /// If it was just one whole node: that, its depth, and its label unless that is claimed already.
    pub whole: Option<(Reg, u32, Option<Computed>)>,
}

impl Recipes {
    pub fn new<'r>(
        rule: &'r Rule,
        outputs: Outputs,
        scope: &Scope<'r>,
        compiler: &mut Compiler,
    ) -> Recipes {
        let mut recipes = Recipes::default();
        recipes.add(rule, outputs, scope, (None, &mut Vec::new(), &mut Vec::new()), compiler);
        recipes.splits = recipes.all.iter().any(|recipe| !recipe.split.is_empty());
        recipes
    }

    /// `around` is the enclosing rule, the way here, and the recipes on that way.
    fn add<'r>(
        &mut self,
        rule: &'r Rule,
        outputs: Outputs,
        scope: &Scope<'r>,
        around: (Option<&Rule>, &mut Vec<usize>, &mut Vec<usize>),
        compiler: &mut Compiler,
    ) -> usize {
        let (enclosing, path, chain) = around;
        let (span, index) = (&rule.span, self.all.len());
        let join = &compiler.matcher.joins[scope.join];
        let outer = enclosing.map_or([0; 3], |Rule { span, .. }| {
            [span.lhs.nodes.len(), span.kept_nodes.len(), span.rhs.nodes.len()]
        });
        let mut recipe = Recipe {
            join: scope.join,
            depth: path.len() as u32,
            outer: outer[2],
            ..Recipe::default()
        };

        let (node_copies, edge_copies) = (span.node_copies(), span.edge_copies());
        let is_whole = |node: usize| matches!(node_copies[node][..], [only] if span.kept_nodes[only].polarity == Polarity::BOTH);
        let nodes = (outer[0]..join.nodes.len())
            .map(|node| ((Sort::Node, join.nodes[node]), node_copies[node].len(), is_whole(node)));
        let edges = join
            .edges
            .iter()
            .zip(&edge_copies)
            .map(|(&reg, copies)| ((Sort::Edge, reg), copies.len(), copies.len() == 1));
        for (item, copies, is_whole) in nodes.chain(edges) {
            recipe.matched.push(item);
            recipe.deleted.extend((copies == 0).then_some(item));
            recipe.split.extend((copies > 0 && !is_whole).then_some(item));
        }
        for (node, sides) in
            span.heirs().into_iter().enumerate().skip(outer[0]).filter(|&(node, _)| !is_whole(node))
        {
            for (side, heirs) in Side::BOTH.into_iter().zip(sides) {
                recipe.heirs.extend(
                    heirs.into_iter().map(|(heir, count)| (join.nodes[node], side, heir, count)),
                );
            }
        }

        let member =
            |copy: usize, kept: Kept, regs: &[Reg], copies: &[Vec<usize>], is_whole: bool| {
                let is_first = copies[kept.original][0] == copy;
                (
                    regs[kept.original],
                    if is_whole {
                        CopyKind::Whole
                    } else if is_first {
                        CopyKind::First
                    } else {
                        CopyKind::Later
                    },
                )
            };
        for (image, (members, output)) in
            span.node_members().into_iter().zip(outputs.nodes).enumerate()
        {
            let own = members
                .into_iter()
                .filter(|&copy| copy >= outer[1])
                .map(|copy| (copy, span.kept_nodes[copy].kept));
            let members: Vec<_> = own
                .map(|(copy, kept)| {
                    member(copy, kept, &join.nodes, &node_copies, is_whole(kept.original))
                })
                .collect();
            if image >= outer[2] {
                recipe.nodes.push(Image::new(members, output));
            } else if !members.is_empty() {
                let owner = chain
                    .iter()
                    .map(|&index| &self.all[index])
                    .rfind(|recipe| recipe.outer <= image)
                    .expect("it is around");
                let Image { host, members: listed, claims_label, output } =
                    &owner.nodes[image - owner.outer];
                let whole = host
                    .filter(|_| listed.is_empty())
                    .map(|reg| (reg, owner.depth, (!claims_label).then(|| output.label.clone())));
                recipe.absorbing.push(Absorbing { image, members, whole });
            }
        }
        for ((members, output), edge) in
            span.edge_members().into_iter().zip(outputs.edges).zip(&span.rhs.edges)
        {
            let kept = || members.iter().map(|&copy| (copy, span.kept_edges[copy].kept));
            let is_single = |kept: Kept| edge_copies[kept.original].len() == 1;
            let originals =
                kept().filter(|&(_, kept)| is_single(kept)).map(|(_, kept)| kept.original);
            let placed = originals.map(|edge| {
                (join.edges[edge], span.lhs.edges[edge].ends.map(|end| !is_whole(end)))
            });
            let either = kept()
                .map(|(_, kept)| &span.lhs.edges[kept.original])
                .find(|edge| edge.is_undirected);
            recipe.edges.push(EdgeImage {
                image: Image::new(
                    kept()
                        .map(|(copy, kept)| {
                            member(copy, kept, &join.edges, &edge_copies, is_single(kept))
                        })
                        .collect(),
                    output,
                ),
                ends: edge.ends,
                placed: placed.filter(|(_, is_split)| is_split.contains(&true)).collect(),
                source: either.map(|edge| join.nodes[edge.ends[0]]),
            });
        }
        Arc::make_mut(&mut self.sites)
            .push(Site { path: path.clone(), size: [join.nodes.len(), join.edges.len()] });
        self.all.push(recipe);

        chain.push(index);
        for (position, each) in rule.each.iter().enumerate() {
            path.push(position);
            let mut inner = compiler.rule(each, scope, None);
            let outputs = Outputs::new(&each.span, &mut inner, compiler);
            let added =
                deeper(|| self.add(each, outputs, &inner, (Some(rule), path, chain), compiler));
            self.all[index].each.push(added);
            path.pop();
        }
        chain.pop();
        index
    }
}

impl Image {
    fn new(mut members: Vec<(Reg, CopyKind)>, output: Output) -> Image {
        let host = members.iter().find(|(_, kind)| *kind == CopyKind::Whole).map(|&(reg, _)| reg);
        if host.is_some() && members.len() == 1 {
            members.clear();
        }
        Image { host, claims_label: !(output.carries_label && members.is_empty()), members, output }
    }
}
