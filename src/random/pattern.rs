//! Random patterns and expressions, each of which can hold the other.

use super::dice::Dice;
use super::features::Features;
use super::host::KEYS;

/// What may be mentioned.
#[derive(Clone)]
pub(super) struct Scope {
    pub(super) features: Features,
    pub(super) nodes: Vec<String>,
    /// The nodes that may stand under `~` in an `each`.
    pub(super) whole: Vec<String>,
    pub(super) variables: Vec<String>,
    /// How many queries deep it is.
    depth: usize,
    /// Tells the names of its edges from those of the rules around it.
    pub(super) tag: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Lhs,
    Each,
    Unless,
    Query,
}

/// A node or an edge of a pattern's own. An empty label is a wildcard.
#[derive(Clone)]
pub(super) struct Item {
    pub(super) name: String,
    pub(super) label: &'static str,
    pub(super) ends: Option<[String; 2]>,
    /// `<->`, or a node under `~`.
    pub(super) is_loose: bool,
}

pub(super) struct Pattern {
    /// With its `where`.
    pub(super) text: String,
    pub(super) nodes: Vec<Item>,
    pub(super) edges: Vec<Item>,
}

pub(super) fn mention(name: &str, label: &str, attributes: &[String]) -> String {
    let colon = if label.is_empty() { "" } else { ": " };
    let braces = format!(" {{{}}}", attributes.join(", "));
    format!("{name}{colon}{label}{}", if attributes.is_empty() { "" } else { &braces })
}

pub(super) fn arrow(name: &str, label: &str, attributes: &[String], is_either: bool) -> String {
    let inside = match name {
        "" => format!("{label}{}", mention("", "", attributes).trim_start()),
        _ => format!("[{}]", mention(name, label, attributes)),
    };
    let dash = if inside.is_empty() { "" } else { "-" };
    format!("{}{dash}{inside}->", if is_either { "<" } else { "" })
}

pub(super) fn block(statements: &[String]) -> String {
    format!("{{ {} }}", statements.join(";  "))
}

/// Patterns.
impl Scope {
    pub(super) fn new(features: Features, variables: Vec<String>) -> Scope {
        Scope { features, nodes: Vec::new(), whole: Vec::new(), variables, depth: 0, tag: 0 }
    }

    /// Brings the pattern's nodes and variables into scope.
    pub(super) fn pattern(&mut self, kind: Kind, dice: &mut Dice) -> Pattern {
        let (features, outer) = (self.features, self.nodes.len());
        let (mut lines, mut nodes, mut edges) = (Vec::new(), Vec::new(), Vec::new());
        let count = match kind {
            Kind::Lhs => dice.pick(&[1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 0]),
            Kind::Each | Kind::Unless | Kind::Query => dice.pick(&[1, 1, 1, 1, 0, 2]),
        };
        for dice in &mut dice.branch().pieces(count) {
            let name = format!("p{}", self.nodes.len());
            let label = self.label(dice);
            lines.push(mention(&name, label, &self.demands(dice)));
            self.nodes.push(name.clone());
            nodes.push(Item { name, label, ends: None, is_loose: false });
        }
        if let Some(dice) = &mut dice.maybe(outer > 0, 8) {
            let (node, label) = (dice.pick(&self.nodes[..outer]), self.label(dice));
            lines.push(mention(&node, label, &self.demands(dice)));
        }
        // Most nodes are linked to an earlier one, so that most patterns are connected.
        let extra = dice.pick(&[0, 0, 0, 1, 1, 2]).max(usize::from(nodes.is_empty()));
        let links = (outer.max(1)..self.nodes.len()).map(Some).chain(vec![None; extra]);
        for (link, node) in links.filter(|_| !self.nodes.is_empty()).enumerate().collect::<Vec<_>>()
        {
            let Some(dice) = &mut dice.maybe(true, 1) else { continue };
            let mut ends = match node {
                Some(_) if dice.one_in(6) => continue,
                Some(node) => [dice.below(node), node],
                None if self.nodes.len() == 1 && kind == Kind::Lhs && dice.one_in(2) => continue,
                None => [dice.below(self.nodes.len()), dice.below(self.nodes.len())],
            };
            ends.rotate_left(dice.below(2));
            let [source, target] = ends.map(|end| self.nodes[end].clone());
            let is_loose = dice.one_in(3) && features.either;
            if dice.one_in(4) && features.paths {
                lines.push(format!("{source} {} {target}", self.path(is_loose, dice)));
                continue;
            }
            let is_named = matches!(kind, Kind::Lhs | Kind::Each);
            let name = if is_named { format!("e{}{link}", self.tag) } else { String::new() };
            let label = if dice.one_in(3) { "" } else { self.label(dice) };
            let arrow = arrow(&name, label, &self.demands(dice), is_loose);
            lines.push(format!("{source} {arrow} {target}"));
            edges.push(Item { name, label, ends: Some([source, target]), is_loose });
        }
        if let Some(dice) = &mut dice.maybe(features.overlaps && kind != Kind::Query, 3) {
            lines.extend(self.overlap(kind, &mut nodes, dice));
        }
        let mut text = block(&lines);
        if let Some(dice) = &mut dice.maybe(features.conditions, 3) {
            text += &format!(" where {}", self.condition(dice, 2));
        }
        Pattern { text, nodes, edges }
    }

    fn overlap(&self, kind: Kind, own: &mut [Item], dice: &mut Dice) -> Option<String> {
        let mut chain = vec![dice.pick_any(own)?.name];
        let mut others = if kind == Kind::Each { self.whole.clone() } else { self.nodes.clone() };
        others.extend(own.iter().map(|node| node.name.clone()));
        for _ in 0..=usize::from(dice.one_in(3)) {
            others.retain(|other| !chain.contains(other));
            chain.extend(dice.pick_any(&others));
        }
        own.iter_mut().for_each(|node| node.is_loose = chain.contains(&node.name));
        (chain.len() > 1).then(|| chain.join(" ~ "))
    }

    fn path(&self, is_either: bool, dice: &mut Dice) -> String {
        let label =
            if self.features.labels { dice.pick(&["", "", "", "a", "()", "1"]) } else { "" };
        let demand = (dice.one_in(5) && self.features.attributes)
            .then(|| format!("k: {}", dice.pick(&["1", "_", "()"])));
        arrow("", label, demand.as_slice(), is_either) + dice.pick(&["+", "+", "*"])
    }

    fn label(&mut self, dice: &mut Dice) -> &'static str {
        let label = match dice.branch().below(20) {
            _ if !self.features.labels => "",
            0..7 => "",
            7..14 if self.features.variables => {
                dice.pick(&["?x", "?x", "?x", "?y", "?y", "?y", "?z", "?z", "f(?y)", "f(_)"])
            }
            _ => dice.pick(&["a", "a", "a", "()", "()", "1", "1", "b", "0"]),
        };
        self.bind(label)
    }

    fn bind(&mut self, label: &'static str) -> &'static str {
        let variable = label.find('?').map(|at| label[at..at + 2].to_owned());
        self.variables.extend(variable.filter(|variable| !self.variables.contains(variable)));
        label
    }

    fn demands(&mut self, dice: &mut Dice) -> Vec<String> {
        let demand = |key| {
            let dice = &mut dice.maybe(self.features.attributes, 7)?;
            let value = dice.pick(&["1", "_", "()", "0", "?u", "?u", "?v", "?v", "?x"]);
            Some(format!("{key}: {}", self.bind(value)))
        };
        KEYS.into_iter().filter_map(demand).collect()
    }
}

/// Expressions. Each is at most so many operators deep.
impl Scope {
    fn node(&self, dice: &mut Dice) -> Option<String> {
        dice.pick_any(&self.nodes)
    }

    fn variable(&self, dice: &mut Dice) -> String {
        dice.pick_any(&self.variables).unwrap_or_else(|| "1".to_owned())
    }

    /// The inside of a query, with a term if it is to have one.
    fn query(&self, has_term: bool, dice: &mut Dice) -> String {
        let mut inner = Scope { depth: self.depth + 1, ..self.clone() };
        let pattern = inner.pattern(Kind::Query, &mut dice.branch()).text;
        if !has_term {
            return pattern;
        }
        let own = dice.pick_any(&inner.variables[self.variables.len()..]);
        match (own, dice.below(4)) {
            (Some(own), 0) => format!("{own} for {pattern}"),
            (Some(own), 1 | 2) => format!("@if(@is_number({own}), {own}, 2) for {pattern}"),
            _ => format!("{} for {pattern}", inner.number(dice, 1)),
        }
    }

    fn may_ask(&self) -> bool {
        self.features.queries && self.depth < 2
    }

    /// Mostly a number, though a variable can be anything.
    pub(super) fn number(&self, dice: &mut Dice, depth: usize) -> String {
        let dice = &mut dice.branch();
        let part = |dice: &mut Dice| self.number(dice, depth - 1);
        match (dice.below(20), self.node(dice)) {
            (0, _) => dice.pick(&["1", "0", "2", "0.5"]).to_owned(),
            (1..4, _) if self.may_ask() => format!("@count({})", self.query(false, dice)),
            (4..7, _) if self.may_ask() => {
                format!("@{}({})", dice.pick(&["sum", "sum", "min", "max"]), self.query(true, dice))
            }
            (7..10, Some(node)) => format!("@{}({node})", dice.pick(&["outdeg", "indeg"])),
            (10..13, _) if depth > 0 => {
                let op = dice.pick(&["+", "+", "-", "-", "*", "%", "/"]);
                format!("({} {op} {})", part(dice), part(dice))
            }
            (13, _) if depth > 0 => match dice.below(8) {
                0 => format!("@len(@text({}))", part(dice)),
                1 => {
                    format!("@number({} ++ {})", part(dice), dice.pick(&["0", "\".5\"", "e1", "a"]))
                }
                2 => format!("@{}({}, {})", dice.pick(&["min", "max"]), part(dice), part(dice)),
                3 => format!("@if({}, {}, {})", self.condition(dice, 0), part(dice), part(dice)),
                4 => format!("(0 - {})", part(dice)),
                _ => format!("@{}({})", dice.pick(&["abs", "floor", "sqrt"]), part(dice)),
            },
            _ => self.variable(dice),
        }
    }

    pub(super) fn condition(&self, dice: &mut Dice, depth: usize) -> String {
        let dice = &mut dice.branch();
        let part = |dice: &mut Dice| self.condition(dice, depth - 1);
        let order = dice.pick(&["<", "<=", ">", ">=", "==", "!=", "!="]);
        let (x, y) = (self.variable(dice), self.variable(dice));
        match (dice.below(24), self.node(dice), self.node(dice)) {
            (0..5, ..) if self.may_ask() => {
                format!("{}@exists({})", dice.pick(&["", "not "]), self.query(false, dice))
            }
            (5..8, ..) if x != y => format!("{x} {order} {y}{}", dice.pick(&["", "", " + 1"])),
            (8..11, ..) if depth > 0 => {
                format!("({} {} {})", part(dice), dice.pick(&["or", "and"]), part(dice))
            }
            (11, ..) if depth > 0 => format!("{} and {}", part(dice), part(dice)),
            (12, ..) if depth > 0 => format!("not ({})", part(dice)),
            (13, ..) => format!("@is_{}({x})", dice.pick(&["int", "number", "symbol"])),
            (14, Some(a), Some(b)) if self.features.overlaps => format!("not @same({a}, {b})"),
            (15, Some(a), Some(b)) if self.features.names => match dice.below(4) {
                0 => format!("@name({a}) {order} @name({b})"),
                1 => format!("@name({a}) == {}", dice.pick(&["\"1\"", "n1", "@text(2)"])),
                2 => format!("@contains(@name({a}), {})", dice.pick(&["n", "\"1\""])),
                _ => format!("@matches(@name({a}), \"[02468]$\")"),
            },
            (16..19, ..) => format!("{} {order} {}", self.number(dice, 1), self.number(dice, 1)),
            _ => format!("{} {order} {}", self.number(dice, 1), dice.below(3)),
        }
    }

    /// A label for `rhs`. Few have no value, and few leave the labels that patterns ask for.
    pub(super) fn value(&self, dice: &mut Dice) -> String {
        let (dice, features) = (&mut dice.branch(), self.features);
        match dice.below(20) {
            _ if !features.labels => "()".to_owned(),
            8..11 if features.variables => self.variable(dice),
            11..14 if features.arithmetic => format!("@if({}, a, 1)", self.condition(dice, 1)),
            14..18 if features.arithmetic => {
                let number = self.number(dice, 1);
                format!("@if(@is_int({number}), ({number} % 3 + 1) % 3, 0)")
            }
            18 if features.arithmetic && dice.one_in(2) => format!("({})", self.number(dice, 2)),
            19 if features.variables => format!("f({})", self.variable(dice)),
            _ => dice.pick(&["a", "a", "a", "()", "()", "1", "1", "b", "0", "2"]).to_owned(),
        }
    }
}
