//! Random rules, right by construction: with `keep`, with `clone`, or with K inferred.

use super::dice::Dice;
use super::features::Features;
use super::host::KEYS;
use super::pattern::{Item, Kind, Pattern, Scope, arrow, block, mention};

/// An item of K.
#[derive(Clone)]
struct Copy {
    name: String,
    original: Item,
    marks: &'static str,
    is_erased: bool,
}

/// An item of R.
#[derive(Clone, Default)]
struct Image {
    /// Its first name, for a node.
    name: String,
    members: Vec<Copy>,
    /// An edge's, as names of nodes of K or new nodes.
    ends: Vec<[String; 2]>,
}

/// A rule or an `each` under construction, with all that is around it.
#[derive(Clone)]
struct Writer {
    scope: Scope,
    has_keep: bool,
    is_dpo: bool,
    images: Vec<Image>,
    /// What `{..e}` can name.
    sources: Vec<String>,
    depth: usize,
}

/// The text of a rule, which the checker accepts unless mistakes were asked for.
pub fn draft(dice: &mut Dice, name: &str, parameters: usize, features: Features) -> String {
    let dice = &mut dice.branch();
    let variables: Vec<String> = ["?y", "?u"][..parameters].iter().map(|&it| it.into()).collect();
    let head = if parameters == 0 { String::new() } else { format!("({})", variables.join(", ")) };
    let is_dpo = dice.one_in(7) && features.conditions;
    let writer = Writer {
        scope: Scope::new(features, variables),
        has_keep: dice.below(3) > 0,
        is_dpo,
        images: Vec::new(),
        sources: Vec::new(),
        depth: 0,
    };
    let body = writer.body(dice).join("\n  ");
    format!("{}rule {name}{head} {{\n  {body}\n}}\n", if is_dpo { "dpo " } else { "" })
}

impl Writer {
    fn features(&self) -> Features {
        self.scope.features
    }

    /// Whether to do something one time in so many, or far less often if rules are to be gentle.
    fn dares(&self, times: usize, dice: &mut Dice) -> bool {
        dice.one_in(if self.features().is_gentle { 3 * times } else { times })
    }

    fn slips(&self, dice: &mut Dice) -> bool {
        dice.maybe(self.features().mistakes, 5).is_some()
    }

    fn body(mut self, dice: &mut Dice) -> Vec<String> {
        let (features, is_root) = (self.features(), self.depth == 0);
        self.scope.tag = self.depth;
        let lhs =
            self.scope.pattern(if is_root { Kind::Lhs } else { Kind::Each }, &mut dice.branch());
        self.sources.extend(lhs.nodes.iter().chain(&lhs.edges).map(|item| item.name.clone()));
        let mut lines = vec![format!("lhs {}", lhs.text)];
        for times in [3, 8] {
            if let Some(dice) = &mut dice.maybe(features.conditions, times) {
                lines.push(format!(
                    "unless {}",
                    self.scope.clone().pattern(Kind::Unless, dice).text
                ));
            }
        }
        if let Some(dice) = &mut dice.maybe(features.rankings, 3) {
            let keys: Vec<_> =
                (0..dice.pick(&[1, 1, 2])).map(|_| self.scope.number(dice, 1)).collect();
            lines.push(format!("{} {}", dice.pick(&["least", "most"]), keys.join(", ")));
        }
        if let Some(dice) = &mut dice.maybe(features.rankings && is_root, 4) {
            lines.push(format!(
                "weight {}{}",
                self.scope.number(dice, 1),
                dice.pick(&["", " + 1"])
            ));
        }
        let is_plain = !lhs.nodes.iter().any(|node| node.is_loose);
        if let Some(dice) = &mut dice.maybe(is_root && is_plain && !self.is_dpo, 12) {
            lines.extend(self.clone_form(&lhs, dice));
            return lines;
        }
        lines.extend(self.span(&lhs, &mut dice.branch()));
        let odds = if is_root { [2, 6] } else { [4, 20] };
        for times in odds {
            if let Some(dice) =
                &mut dice.maybe(features.each && !self.is_dpo && self.depth < 2, times)
            {
                let inner = Writer { has_keep: false, depth: self.depth + 1, ..self.clone() };
                lines.push(format!("each {{ {} }}", inner.body(dice).join("  ")));
            }
        }
        lines
    }

    fn clone_form(&self, lhs: &Pattern, dice: &mut Dice) -> [String; 2] {
        let (mut lines, mut rhs) = (Vec::new(), Vec::new());
        let names = &["c0", "c1"][..=dice.below(2)];
        let mut wildcards: Vec<Option<&str>> = vec![None; names.len()];
        for node in &lhs.nodes {
            for marks in dice.pick(&[&["+-"][..], &["+", "-"], &["+"], &["-"], &[]]) {
                let to = dice.below(names.len());
                if !node.label.is_empty() || wildcards[to].get_or_insert(&node.name) == &node.name {
                    let times = if self.dares(4, dice) { " * 2" } else { "" };
                    lines.push(format!("{}{marks} => {}{times}", node.name, names[to]));
                }
            }
        }
        for (name, wildcard) in names.iter().zip(wildcards) {
            let is_labelled = wildcard.is_none() && self.features().labels;
            let label = if is_labelled { self.scope.value(dice) } else { String::new() };
            rhs.push(mention(name, &label, &self.writes(dice)));
        }
        rhs.extend(dice.one_in(2).then(|| format!("{} -> {}", dice.pick(names), dice.pick(names))));
        [format!("clone {}", block(&lines)), format!("rhs {}", block(&rhs))]
    }

    /// `keep`, if there is to be one, and `rhs`.
    fn span(&mut self, lhs: &Pattern, dice: &mut Dice) -> Vec<String> {
        let (outer, mut rhs) = (self.images.len(), Vec::new());
        for node in &lhs.nodes {
            self.keep_node(node, outer, &mut rhs, &mut dice.branch());
        }
        if let Some(dice) = &mut dice.maybe(true, 2)
            && self.dares(2, dice)
        {
            self.images.push(Image { name: format!("new{}", self.depth), ..Image::default() });
        }
        let mut edges = Vec::new();
        for edge in &lhs.edges {
            self.keep_edge(edge, &mut edges, &mut dice.branch());
        }
        let names: Vec<String> = self.images.iter().map(|image| image.name.clone()).collect();
        for times in [3, 10] {
            if let Some(dice) = &mut dice.maybe(!names.is_empty(), times) {
                edges.push(Image {
                    ends: vec![[dice.pick(&names), dice.pick(&names)]],
                    ..Image::default()
                });
            }
        }

        let mut keep = Vec::new();
        for mut image in self.images[outer..].iter().cloned().chain(edges) {
            let dice = &mut dice.branch();
            let (label, writes) = (self.label(&mut image.members, dice), self.writes(dice));
            let names: Vec<&str> = image.members.iter().map(|copy| &*copy.name).collect();
            let is_either = image.members.iter().any(|copy| copy.original.is_loose);
            rhs.push(match image.ends.first() {
                Some([from, to]) => {
                    let arrow = arrow(&names.join(" = "), &label, &writes, is_either);
                    let [from, to] =
                        if is_either && dice.one_in(2) { [to, from] } else { [from, to] };
                    format!("{from} {arrow} {to}")
                }
                None if names.is_empty() => mention(&image.name, &label, &writes),
                None => mention(&names.join(" = "), &label, &writes),
            });
            for (index, copy) in image.members.iter().enumerate() {
                let erasure = if copy.is_erased != self.slips(dice) { "_" } else { "" };
                keep.push(match image.ends.get(index) {
                    Some([from, to]) => {
                        format!("{from} {} {to}", arrow(&copy.name, erasure, &[], is_either))
                    }
                    None => {
                        let marks =
                            if self.slips(dice) { dice.pick(&["", "+", "-"]) } else { copy.marks };
                        mention(&format!("{}{marks}", copy.name), erasure, &[])
                    }
                });
            }
        }
        let keep = self.has_keep.then(|| format!("keep {}", block(&keep)));
        keep.into_iter().chain([format!("rhs {}", block(&rhs))]).collect()
    }

    fn copy_names(&self, item: &Item, dice: &mut Dice) -> Vec<String> {
        let may_clone = !item.is_loose && (!self.is_dpo || self.slips(dice));
        let may_delete = !item.is_loose || item.ends.is_some();
        let suffixes: &[&str] = match (self.dares(4, dice), self.dares(4, dice)) {
            (true, _) if may_clone => dice.pick(&[&["", ".1"], &[".i", ".o"]]),
            (_, true) if may_delete => &[],
            _ if item.ends.is_some() && dice.one_in(5) => &[],
            _ => &[""],
        };
        suffixes.iter().map(|suffix| format!("{}{suffix}", item.name)).collect()
    }

    /// Two wildcards cannot be merged, nor can a `<->`.
    fn may_merge(&self, image: &Image, item: &Item, dice: &mut Dice) -> bool {
        let clashes = |Copy { original, .. }: &Copy| {
            (item.ends.is_some() && (item.is_loose || original.is_loose))
                || (item.label.is_empty()
                    && original.label.is_empty()
                    && item.name != original.name)
        };
        self.slips(dice) || !image.members.iter().any(clashes)
    }

    fn keep_node(&mut self, node: &Item, outer: usize, rhs: &mut Vec<String>, dice: &mut Dice) {
        let names = self.copy_names(node, dice);
        for name in &names {
            let is_trimmed = self.has_keep && !self.is_dpo && !node.is_loose && self.dares(2, dice);
            let marks = if is_trimmed { dice.pick(&["+", "-", "+", "-", ""]) } else { "+-" };
            if names.len() == 1 && marks == "+-" {
                self.scope.whole.push(node.name.clone());
            }
            let copy = Copy { name: name.clone(), original: node.clone(), marks, is_erased: false };
            let into = dice.below(self.images.len().max(1));
            let merges = !self.images.is_empty() && self.dares(if outer > 0 { 2 } else { 3 }, dice);
            if merges && into < outer && !node.label.is_empty() {
                rhs.push(format!("{} = {name}", self.images[into].name));
                self.images[into].members.push(copy);
            } else if merges && into >= outer && self.may_merge(&self.images[into], node, dice) {
                let members = &mut self.images[into].members;
                members.insert(dice.up_to(members.len()), copy);
            } else {
                self.images.push(Image {
                    name: name.clone(),
                    members: vec![copy],
                    ends: Vec::new(),
                });
            }
        }
    }

    fn keep_edge(&mut self, edge: &Item, images: &mut Vec<Image>, dice: &mut Dice) {
        let image_of = |name: &String| {
            self.images.iter().position(|image| image.members.iter().any(|copy| copy.name == *name))
        };
        for name in self.copy_names(edge, dice) {
            let ends = edge.ends.iter().flatten().zip(["+", "-"]).filter_map(|(end, mark)| {
                let has_mark = |copy: &Copy| match edge.is_loose {
                    true => copy.marks == "+-",
                    false => self.depth > 0 || copy.marks.contains(mark),
                };
                let copies = self.images.iter().flat_map(|image| &image.members);
                let copies = copies.filter(|copy| copy.original.name == *end && has_mark(copy));
                dice.pick_any(&copies.map(|copy| copy.name.clone()).collect::<Vec<_>>())
            });
            let Ok(ends) = <[String; 2]>::try_from(ends.collect::<Vec<_>>()) else { continue };
            let copy = Copy { name, original: edge.clone(), marks: "", is_erased: false };
            let is_parallel = |it: &&mut Image| {
                it.ends[0].each_ref().map(image_of) == ends.each_ref().map(image_of)
            };
            match images.iter_mut().find(is_parallel) {
                Some(image) if dice.one_in(2) && self.may_merge(image, edge, dice) => {
                    image.members.push(copy);
                    image.ends.push(ends);
                }
                _ => images.push(Image {
                    name: String::new(),
                    members: vec![copy],
                    ends: vec![ends],
                }),
            }
        }
    }

    /// What `rhs` writes as the label of an item with these members. Erases those that need it.
    fn label(&self, members: &mut [Copy], dice: &mut Dice) -> String {
        let labels: Vec<&str> = members.iter().map(|copy| copy.original.label).collect();
        let are_alike =
            labels.iter().all(|it| *it == labels[0] && (labels.len() == 1 || !it.contains('_')));
        let mut erase_from = |first: usize| {
            members[first..].iter_mut().for_each(|it| it.is_erased = !it.original.label.is_empty())
        };
        if !self.features().labels {
            String::new()
        } else if labels.contains(&"") && !self.slips(dice) {
            erase_from(0);
            if self.has_keep || are_alike { "" } else { "_" }.to_owned()
        } else if !labels.is_empty() && are_alike && dice.below(5) < 2 {
            String::new()
        } else if labels.len() > 1 && self.has_keep && dice.one_in(2) {
            erase_from(1);
            String::new()
        } else {
            erase_from(0);
            self.scope.value(dice)
        }
    }

    fn writes(&self, dice: &mut Dice) -> Vec<String> {
        let (is_allowed, mut writes) = (self.features().attributes, Vec::new());
        for times in [10, 25] {
            let source =
                dice.maybe(is_allowed, times).and_then(|mut it| it.pick_any(&self.sources));
            writes.extend(source.map(|source| format!("..{source}")));
        }
        for key in KEYS {
            let value = dice.maybe(is_allowed, 5).map(|mut dice| self.scope.value(&mut dice));
            writes.extend(value.map(|value| format!("{key}: {value}")));
        }
        writes
    }
}
