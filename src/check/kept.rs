//! K and its two morphisms, from each of the three ways to write a rule.

use rustc_hash::FxHashMap;

use super::block::{Block, Part, Parts, Role, check_member, check_name};
use super::report::{Report, listing, suggest};
use crate::diagnostic::{Code, Loc, Problem};
use crate::graph::Side;
use crate::limits::{MAX_COPIES, MAX_MULTIPLICITY};
use crate::rule::{Expr, Kept, Polarity};
use crate::syntax::scan::{self, Kind};
use crate::syntax::tree::{self, CloneLine};

/// An item of K, with where it is written or, if K is inferred, where `rhs` implies it.
#[derive(Clone)]
pub struct Copy {
    pub part: Part,
    pub kept: Kept,
    /// How many items of K it stands for; more than one only for a line of `clone`.
    pub count: u64,
}

#[derive(Default)]
pub struct Middle {
    pub nodes: Vec<Copy>,
    /// Their ends are indices into `nodes`.
    pub edges: Vec<Copy>,
}

/// The two outer graphs of a rule, between which K is to be found.
pub struct Sides<'a> {
    pub lhs: &'a Block,
    pub rhs: &'a Block,
}

/// The unnamed edges of `rhs` that are not yet the image of anything, by their ends.
struct Unclaimed<'a> {
    rhs: &'a Parts,
    between: FxHashMap<[usize; 2], Vec<usize>>,
}

impl<'a> Unclaimed<'a> {
    fn new(rhs: &'a Parts) -> Self {
        let mut between: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (index, edge) in rhs.list.iter().enumerate().filter(|(_, edge)| edge.name.is_none()) {
            between.entry(edge.ends).or_default().push(index);
        }
        Unclaimed { rhs, between }
    }

    fn claim(&mut self, ends: [usize; 2], fits: impl Fn(Option<&Expr>) -> bool) -> Option<usize> {
        let edges = self.between.get_mut(&ends)?;
        let position = edges.iter().position(|&edge| fits(self.rhs.list[edge].pattern()))?;
        Some(edges.remove(position))
    }
}

/// Without `keep`.
impl Sides<'_> {
    pub fn infer(&self, report: &mut Report) -> Middle {
        let (lhs, rhs) = (self.lhs, self.rhs);
        let nodes = named_copies(&lhs.nodes, &rhs.nodes);
        let mut copy_over: FxHashMap<(usize, usize), usize> = FxHashMap::default();
        for (index, node) in nodes.iter().enumerate() {
            copy_over.entry((node.kept.original, node.kept.image)).or_insert(index);
        }
        let mut edges = named_copies(&lhs.edges, &rhs.edges);
        edges.retain_mut(|edge| {
            let (original, image) =
                (&lhs.edges.list[edge.kept.original], &rhs.edges.list[edge.kept.image]);
            let ends = [0, 1].map(|end| copy_over.get(&(original.ends[end], image.ends[end])));
            if let [Some(&source), Some(&target)] = ends {
                edge.part.ends = [source, target];
                return true;
            }
            report.add(strayed_edge(original, lhs, image, rhs, report));
            false
        });
        let own_copy = |node: usize| {
            let image = rhs.nodes.find(lhs.nodes.list[node].name.as_deref()?)?;
            copy_over.get(&(node, image)).copied()
        };
        let mut unclaimed = Unclaimed::new(&rhs.edges);
        for (original, edge) in
            lhs.edges.list.iter().enumerate().filter(|(_, edge)| edge.name.is_none())
        {
            let [Some(source), Some(target)] = edge.ends.map(own_copy) else { continue };
            let ends = [source, target];
            if let Some(image) = unclaimed
                .claim(ends.map(|end| nodes[end].kept.image), |label| label == edge.pattern())
            {
                let mut part = rhs.edges.list[image].clone();
                part.ends = ends;
                edges.push(Copy {
                    part,
                    kept: Kept { original, image, holds_label: edge.pattern().is_some(), rank: 0 },
                    count: 1,
                });
            }
        }
        Middle { nodes, edges }
    }
}

/// A `+-` copy for each name in `rhs` that is an `lhs` item or a copy of one.
fn named_copies(lhs: &Parts, rhs: &Parts) -> Vec<Copy> {
    let mut names: Vec<_> = rhs.names.iter().collect();
    // `n` comes before `n.1`, so that it is the copy that keeps the host node's name.
    names.sort_by_key(|(name, alias)| **name != alias.base);
    let copies = names.into_iter().filter_map(|(name, alias)| {
        let (original, image) = (lhs.find(&alias.base)?, alias.part);
        let (before, after) = (lhs.list[original].pattern(), &rhs.list[image].label);
        let holds_label =
            before.is_some() && after.as_ref().is_none_or(|(label, _)| Some(label) == before);
        let mut part = Part::new(format!("`{name}`"), Some(name.clone()), alias.loc);
        part.polarity = Polarity::BOTH;
        Some(Copy { part, kept: Kept { original, image, holds_label, rank: alias.rank }, count: 1 })
    });
    copies.collect()
}

/// With `keep`.
impl Sides<'_> {
    pub fn follow(&self, keep: &Block, report: &mut Report) -> Middle {
        let mut middle = Middle::default();
        // For each node of `keep`, its original and its index in K, as far as it has them.
        let mut placed = Vec::new();
        for node in &keep.nodes.list {
            let original = original_of(node, &keep.nodes, &self.lhs.nodes, "node", report);
            let copy = original.and_then(|original| {
                let (image, rank) = self.image_of(node, &self.rhs.nodes, report)?;
                Some(copy_of(node, original, &self.lhs.nodes, image, rank, report))
            });
            placed.push((original, copy.is_some().then_some(middle.nodes.len())));
            middle.nodes.extend(copy);
        }
        let mut unclaimed = Unclaimed::new(&self.rhs.edges);
        for edge in &keep.edges.list {
            check_polarity(edge, keep, report);
            let [(Some(from), source), (Some(to), target)] = edge.ends.map(|end| placed[end])
            else {
                continue;
            };
            let Some(original) = self.edge_original(edge, [from, to], keep, report) else {
                continue;
            };
            let (Some(source), Some(target)) = (source, target) else { continue };
            let mut copy = copy_of(edge, original, &self.lhs.edges, 0, 0, report);
            copy.part.ends = [source, target];
            let image_ends = copy.part.ends.map(|end| middle.nodes[end].kept.image);
            let image = match edge.name {
                Some(_) => self.image_of(edge, &self.rhs.edges, report),
                None => self
                    .claim_image(&copy, image_ends, &mut unclaimed, report)
                    .map(|image| (image, 0)),
            };
            let Some((image, rank)) = image else { continue };
            if self.rhs.edges.list[image].ends != image_ends {
                report.add(strayed_edge(edge, keep, &self.rhs.edges.list[image], self.rhs, report));
            }
            copy.kept = Kept { image, rank, ..copy.kept };
            middle.edges.push(copy);
        }
        check_new_names([&self.lhs.nodes, &keep.nodes, &self.rhs.nodes], true, keep.loc, report);
        check_new_names([&self.lhs.edges, &keep.edges, &self.rhs.edges], false, keep.loc, report);
        middle
    }

    fn image_of(&self, part: &Part, rhs: &Parts, report: &mut Report) -> Option<(usize, usize)> {
        let name = part.name.as_deref()?;
        let alias = rhs.names.get(name);
        if alias.is_none() {
            let problem = self.missing_from_rhs(part, report);
            report.add(match std::ptr::eq(rhs, &self.rhs.nodes) {
                true => problem.fix(
                    format!("Add `{name}` to `rhs`"),
                    vec![mention(name, self.rhs.loc, report)],
                ),
                false => problem,
            });
        }
        alias.map(|alias| (alias.part, alias.rank))
    }

    fn missing_from_rhs(&self, part: &Part, report: &Report) -> Problem {
        report
            .error(
                Code::NotKept,
                format!("{} is in `keep` but not in `rhs`", part.title),
                part.loc,
                "kept here",
            )
            .at(report.at(self.rhs.loc), "missing from this")
            .with_help("mention it in `rhs`; or, to delete it, take it out of `keep`")
    }

    fn edge_original(
        &self,
        edge: &Part,
        ends: [usize; 2],
        keep: &Block,
        report: &mut Report,
    ) -> Option<usize> {
        let lhs = &self.lhs.edges;
        if edge.name.is_some() {
            let original = original_of(edge, &keep.edges, lhs, "edge", report)?;
            if lhs.list[original].ends != ends {
                report.add(strayed_edge(&lhs.list[original], self.lhs, edge, keep, report));
            }
            return Some(original);
        }
        let between: Vec<usize> =
            (0..lhs.list.len()).filter(|&other| lhs.list[other].ends == ends).collect();
        let has_label = |&other: &usize| {
            edge.pattern().is_none_or(|label| lhs.list[other].pattern() == Some(label))
        };
        let fitting: Vec<usize> = between.iter().copied().filter(has_label).collect();
        let [source, target] = ends.map(|end| &self.lhs.nodes.list[end].title);
        let problem = match (&fitting[..], &between[..]) {
            // With the wrong label on the only candidate, the label is what gets reported.
            (&[only], _) | ([], &[only]) => return Some(only),
            ([], _) => {
                let label = if between.is_empty() { "" } else { " with this label" };
                let message = format!("`lhs` has no edge from {source} to {target}{label}");
                report
                    .error(Code::UnknownName, message, edge.loc, "this edge has no original")
                    .with_help("`keep` holds only copies of what `lhs` has; a new edge goes in `rhs` alone")
            }
            _ => {
                let message = format!(
                    "`lhs` has several edges from {source} to {target} that this one could be"
                );
                let problem =
                    report.error(Code::AmbiguousEdge, message, edge.loc, "which one is kept?");
                let candidates =
                    fitting.iter().take(8).map(|&other| report.at(lhs.list[other].loc));
                candidates
                    .fold(problem, |problem, place| problem.at(place, "it could be this one"))
                    .with_help("write the label of the one you mean, or name it `-[e]->` in all three blocks")
            }
        };
        report.add(problem);
        None
    }

    fn claim_image(
        &self,
        copy: &Copy,
        ends: [usize; 2],
        unclaimed: &mut Unclaimed,
        report: &mut Report,
    ) -> Option<usize> {
        let held =
            self.lhs.edges.list[copy.kept.original].pattern().filter(|_| copy.kept.holds_label);
        let image = unclaimed.claim(ends, |label| label.is_none() || label == held);
        let image = image.or_else(|| unclaimed.claim(ends, |_| held.is_none()));
        if image.is_none() {
            let problem = self.missing_from_rhs(&copy.part, report);
            report.add(match unclaimed.between.get(&ends).and_then(|others| others.first()) {
                Some(&other) => problem
                    .at(report.at(self.rhs.edges.list[other].loc), "this edge has another label")
                    .with_help("to relabel the edge, first erase its label in `keep` with `-_->`")
                    .fix("Erase the label in `keep`", vec![copy.part.relabel("_")]),
                None => problem,
            });
        }
        image
    }
}

fn original_of(
    part: &Part,
    keep: &Parts,
    lhs: &Parts,
    noun: &str,
    report: &mut Report,
) -> Option<usize> {
    let alias = &keep.names[part.name.as_deref()?];
    let original = lhs.find(&alias.base);
    if original.is_none() {
        let message = format!("`lhs` has no {noun} `{}`", alias.base);
        let problem = report.error(Code::UnknownName, message, alias.loc, "this has no original");
        let written = report.source.text[alias.loc.range()].split('.').next()?;
        let base = Loc::new(alias.loc.start, alias.loc.start + written.len());
        let help =
            format!("`keep` holds only copies of what `lhs` has; a new {noun} goes in `rhs` alone");
        report.add(suggest(problem, &alias.base, base, lhs.all_names(), help));
    }
    original
}

fn copy_of(
    part: &Part,
    original: usize,
    lhs: &Parts,
    image: usize,
    rank: usize,
    report: &mut Report,
) -> Copy {
    let matched = &lhs.list[original];
    if part.pattern().is_some_and(|label| Some(label) != matched.pattern()) {
        let message = format!("`keep` gives {} a label that it does not have in `lhs`", part.title);
        let before =
            if matched.pattern().is_some() { "its label in `lhs`" } else { "a wildcard in `lhs`" };
        let problem = report.error(Code::LabelChanged, message, part.label_loc(), "new in `keep`");
        let help = "`keep` can only repeat a label or erase it with `_`; new labels go in `rhs`";
        let problem = problem.at(report.at(matched.label_loc()), before).with_help(help);
        report.add(problem.fix("Erase the label in `keep`", vec![part.relabel("_")]));
    }
    let holds_label = matched.pattern().is_some()
        && (part.label.is_none() || part.pattern() == matched.pattern());
    Copy { part: part.clone(), kept: Kept { original, image, holds_label, rank }, count: 1 }
}

fn check_polarity(edge: &Part, keep: &Block, report: &mut Report) {
    for side in Side::BOTH {
        let node = &keep.nodes.list[edge.ends[side as usize]];
        if node.polarity.inherits(side) {
            continue;
        }
        let (mark, name) = (Polarity::of(side), node.name.as_deref().unwrap_or_default());
        let (verb, edges) = [("leaves", "outgoing"), ("enters", "incoming")][side as usize];
        let marks = node.polarity.union(mark).to_string();
        let message = format!("an edge of `keep` {verb} `{name}`, which has no `{mark}`");
        let problem = report
            .error(Code::Polarity, message, node.loc, format!("this needs `{mark}`"))
            .at(report.at(edge.loc), "because of this edge")
            .with_help(format!(
                "write `{name}{marks}`, which also keeps its other {edges} edges; or leave the edge out of `keep`"
            ));
        report.add(problem.fix(format!("Add `{mark}` to `{name}`"), vec![(node.marks_loc, marks)]));
    }
}

/// A kept edge whose ends differ from one block to the next.
fn strayed_edge(
    before: &Part,
    earlier: &Block,
    after: &Part,
    later: &Block,
    report: &Report,
) -> Problem {
    let route = |edge: &Part, block: &Block| {
        let [source, target] = edge.ends.map(|end| &block.nodes.list[end].title);
        format!("from {source} to {target}")
    };
    report
        .error(Code::EdgeEnds, format!("{} does not keep its ends", after.title), after.loc, format!("here it goes {}", route(after, later)))
        .at(report.at(before.loc), format!("here it goes {}", route(before, earlier)))
        .with_help("a kept edge follows its ends; to move one, delete it and add another, passing its label in a variable: `-?x->`")
}

/// Names in `rhs` that `keep` lacks make new items, which is a mistake if they come from `lhs`.
fn check_new_names(
    [lhs, keep, rhs]: [&Parts; 3],
    are_nodes: bool,
    keep_loc: Loc,
    report: &mut Report,
) {
    let mut is_image = vec![false; rhs.list.len()];
    keep.all_names().filter_map(|name| rhs.find(name)).for_each(|image| is_image[image] = true);
    for (name, alias) in rhs.names.iter().filter(|(name, _)| keep.find(name).is_none()) {
        let Some(original) = lhs.names.get(&alias.base) else { continue };
        let problem = if *name == alias.base {
            let copies = keep
                .names
                .iter()
                .filter(|(_, copy)| copy.base == *name)
                .map(|(copy, _)| copy.as_str());
            let help = match listing(copies) {
                copies if copies.is_empty() => {
                    format!("add `{name}` to `keep`; or, for a new item, choose another name")
                }
                copies => format!("use the name of one of its copies: {copies}"),
            };
            report
                .error(
                    Code::NotKept,
                    format!("`{name}` is in `rhs`, but `keep` does not keep it"),
                    alias.loc,
                    "used here",
                )
                .at(report.at(original.loc), "matched here")
                .with_help(help)
        } else if is_image[alias.part] {
            continue;
        } else {
            Problem::warning(
                Code::NotACopy,
                format!("`{name}` is a new item, not a copy of `{}`", alias.base),
            )
            .at(report.at(alias.loc), "this inherits nothing")
            .with_help(format!("add `{name}` to `keep` to make it a copy, or give it a plain name"))
        };
        let problem = problem.at(report.at(keep_loc), format!("no `{name}` here"));
        let edit = mention(&format!("{name}+-"), keep_loc, report);
        report.add(match are_nodes {
            true => problem.fix(format!("Add `{name}+-` to `keep`"), vec![edit]),
            false => problem,
        });
    }
}

/// The edit that makes a node the last statement of a block.
fn mention(node: &str, block: Loc, report: &Report) -> (Loc, String) {
    let tokens = scan::solid_tokens(&report.source.text[..block.end - 1], block.start);
    let last = tokens.last().expect("a block starts with a brace");
    let separator = if matches!(last.kind, Kind::Mark('{' | ';' | ',')) { " " } else { ";  " };
    (Loc::point(last.loc.end), format!("{separator}{node}"))
}

/// With `clone`.
impl Sides<'_> {
    /// `copies_left` is what the script's earlier `clone` blocks have left of the limit.
    pub fn count(&self, lines: &[CloneLine], copies_left: &mut u64, report: &mut Report) -> Middle {
        let mut middle = Middle::default();
        for line in lines {
            check_member(&line.from, Role::Clone, report);
            check_name(&line.to, Role::Clone, report);
            let original = line_end(&line.from.name, self.lhs, "lhs", report);
            let image = line_end(&line.to, self.rhs, "rhs", report);
            let name = line.from.name.full();
            let Some((marks, _)) = line.from.marks else {
                let help = format!(
                    "write `{name}+` for its outgoing edges, `{name}-` for its incoming ones, or `{name}+-`"
                );
                let problem = report.error(
                    Code::Syntax,
                    "a `clone` line needs a mark",
                    line.from.name.loc,
                    "no mark",
                );
                report.add(problem.with_help(help));
                continue;
            };
            let (Some(original), Some(image)) = (original, image) else { continue };
            let count = line.count.map_or(1, |(count, _)| count);
            let sides = Side::BOTH.into_iter().filter(|&side| count > 0 && marks.inherits(side));
            let total = count.saturating_mul(sides.clone().count() as u64);
            if count > MAX_MULTIPLICITY || total > *copies_left {
                let loc = line.count.map_or(line.loc, |(_, loc)| loc);
                let note = format!(
                    "one line may ask for {MAX_MULTIPLICITY}, and a whole script for {MAX_COPIES}"
                );
                let problem =
                    report.error(Code::Limit, "too many copies", loc, "past the limit").note(note);
                report.add(problem.with_help("apply a smaller rule several times"));
                continue;
            }
            *copies_left -= total;
            middle.nodes.extend(sides.map(|side| {
                let mut part = Part::new(format!("`{name}`"), Some(name.clone()), line.loc);
                part.polarity = Polarity::of(side);
                Copy { part, kept: Kept { original, image, holds_label: false, rank: 0 }, count }
            }));
        }
        middle
    }
}

fn line_end(name: &tree::Name, block: &Block, keyword: &str, report: &mut Report) -> Option<usize> {
    let full = name.full();
    let node = block.nodes.find(&full);
    if node.is_none() {
        let problem = report.error(
            Code::UnknownName,
            format!("`{keyword}` has no node `{full}`"),
            name.loc,
            "unknown",
        );
        let problem = problem.at(report.at(block.loc), "not in here");
        let help = "a `clone` line goes from a node of `lhs` to a node of `rhs`";
        report.add(suggest(problem, &full, name.loc, block.nodes.all_names(), help));
    }
    node
}
