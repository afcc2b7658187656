//! A rule's patterns and conditions, as roles and tests.

use std::ops::Range;
use std::sync::OnceLock;

use super::plan::Step;
use super::role::{Role, Shape, Test};
use crate::engine::arithmetic::Operation;
use crate::engine::value::{Names, RoleId, Site, Value};
use crate::graph::{EdgeId, Graph, NodeId, Side};
use crate::limits::deeper;
use crate::rule::{BinaryOp, Expr, Rule};

pub struct Query {
    pub roles: Vec<Role>,
    /// How many nodes L has.
    pub node_count: usize,
    pub lhs: Goal,
    pub forbidden: Vec<Forbidden>,
    pub parts: Vec<Part>,
    /// The ways to look up a role's candidates without following an edge.
    pub lookups: Vec<Lookup>,
    /// What the variables and nodes of L compile to.
    pub names: Names,
}

/// A set of roles to find items for.
#[derive(Default)]
pub struct Goal {
    pub roles: Vec<RoleId>,
    /// The roles that are bound before the search starts.
    pub given: Range<RoleId>,
    /// The tests that read more than one role, or none of the goal's.
    pub tests: Vec<Joint>,
    pub plan: OnceLock<Step>,
}

#[derive(Clone)]
pub struct Joint {
    pub test: Test,
    pub reads: Vec<RoleId>,
}

/// An `unless` that has items of its own.
pub struct Forbidden {
    pub goal: Goal,
    /// The nodes of L that it touches or reads. With none, it is a gate on the whole rule.
    pub anchors: Vec<RoleId>,
    /// The roles whose items must stay as they are for a witness to stay one, but for `bridges`.
    pub watched: Vec<RoleId>,
    /// Its edges between two nodes of L.
    pub bridges: Vec<RoleId>,
    /// Whether it is just one bridge, for which any edge that fits will do.
    pub is_edge_test: bool,
}

/// A connected piece of a pattern that no edge leads to from the rest.
pub struct Part {
    /// The piece alone.
    pub goal: Goal,
    pub is_in_lhs: bool,
}

/// All items that fit a role, or those of them that pass a comparison with other roles.
pub struct Lookup {
    pub role: RoleId,
    pub key: Option<Key>,
    /// The roles that the key's other side reads.
    pub needs: Vec<RoleId>,
}

/// The comparison `own OP other`, of which `own` reads one role alone.
pub struct Key {
    pub own: Value,
    pub op: BinaryOp,
    pub other: Value,
}

impl Query {
    pub fn new(rule: &Rule) -> Query {
        let lhs = &rule.span.lhs;
        let mut query = Query {
            roles: Vec::new(),
            node_count: lhs.nodes.len(),
            lhs: Goal::default(),
            forbidden: Vec::new(),
            parts: Vec::new(),
            lookups: Vec::new(),
            names: Names::default(),
        };
        let (mut names, mut tests) = (Names::default(), Vec::new());
        for node in &lhs.nodes {
            let role = query.add_role(None, node.label.as_ref(), &mut names, &mut tests);
            names.nodes.push(role);
        }
        for edge in &lhs.edges {
            query.add_role(Some(edge.ends), edge.label.as_ref(), &mut names, &mut tests);
        }
        let own = 0..query.roles.len();
        add_condition(rule.span.lhs.condition().as_ref(), &names, &mut tests);
        for (role, copies) in query.roles.iter_mut().zip(rule.span.node_copies()) {
            role.has_exact_degree = rule.dpo && copies.is_empty();
            role.fit_reads_degree = role.has_exact_degree;
        }
        for unless in &rule.span.lhs.unless {
            tests.extend(query.add_unless(unless, names.clone(), own.end));
        }
        query.lhs = query.goal(own, 0..0, tests);
        query.names = names;
        query
    }

    /// Whether an item could play a role, going by itself and, for an edge, by its ends.
    #[inline]
    pub fn could_play(&self, role: RoleId, graph: &Graph, id: u32) -> bool {
        let role = &self.roles[role];
        let Some(ends) = role.ends else { return role.suits_node(graph, NodeId(id)) };
        role.fits_edge(graph, EdgeId(id)) && {
            let [source, target] = graph.ends(EdgeId(id));
            (source == target) == (ends[0] == ends[1])
                && self.roles[ends[0]].suits_node(graph, source)
                && self.roles[ends[1]].suits_node(graph, target)
        }
    }

    fn add_role(
        &mut self,
        ends: Option<[RoleId; 2]>,
        label: Option<&Expr>,
        names: &mut Names,
        tests: &mut Vec<Test>,
    ) -> RoleId {
        let role = self.roles.len();
        self.roles.push(Role::new(ends, label));
        if let Some(label) = label {
            add_variables(label, role, ends.is_some(), &mut Vec::new(), names, tests);
        }
        role
    }

    /// An `unless` with no items of its own is just a test on L, which this returns.
    fn add_unless(
        &mut self,
        unless: &crate::rule::Pattern,
        mut names: Names,
        lhs_end: RoleId,
    ) -> Option<Test> {
        let first = self.roles.len();
        let (shared, own) = unless.diagram.nodes.split_at(self.node_count);
        let mut tests = Vec::new();
        for (role, label) in
            shared.iter().enumerate().filter_map(|(role, node)| Some((role, node.label.as_ref()?)))
        {
            // First, since the tests that follow may look inside the label.
            tests.insert(0, Test::Fits(role, Shape::of(label)));
            add_variables(label, role, false, &mut Vec::new(), &mut names, &mut tests);
        }
        for node in own {
            let role = self.add_role(None, node.label.as_ref(), &mut names, &mut tests);
            names.nodes.push(role);
        }
        for edge in &unless.diagram.edges {
            self.add_role(
                Some(edge.ends.map(|end| names.nodes[end])),
                edge.label.as_ref(),
                &mut names,
                &mut tests,
            );
        }
        add_condition(unless.condition().as_ref(), &names, &mut tests);
        if self.roles.len() == first {
            return Some(Test::NotAll(tests));
        }
        let goal = self.goal(first..self.roles.len(), 0..lhs_end, tests);
        let ends = |role: RoleId| self.roles[role].ends;
        let touched = goal.roles.iter().chain(goal.tests.iter().flat_map(|joint| &joint.reads));
        let mut anchors: Vec<RoleId> =
            touched.flat_map(|&role| ends(role).unwrap_or([role; 2])).collect();
        anchors.retain(|&role| role < self.node_count);
        anchors.sort_unstable();
        anchors.dedup();
        let is_bridge = |role: &RoleId| {
            ends(*role).is_some_and(|ends| ends.iter().all(|&end| end < self.node_count))
        };
        let (bridges, mut watched): (Vec<_>, Vec<_>) =
            goal.roles.iter().copied().partition(is_bridge);
        // A node that is asked for nothing but edges goes only if they do.
        watched.retain(|&role| {
            let role = &self.roles[role];
            role.degree == [0, 0] || role.is_choosy() || role.shares_label || role.shares_degree
        });
        let has_rival =
            self.roles[..lhs_end].iter().any(|role| role.could_share_with(&self.roles[first]));
        let is_edge_test =
            goal.roles == bridges && bridges.len() == 1 && goal.tests.is_empty() && !has_rival;
        self.forbidden.push(Forbidden { goal, anchors, watched, bridges, is_edge_test });
        None
    }

    /// Sorts a pattern's tests into those of one role and joint ones, and finds its lookups and parts.
    fn goal(&mut self, own: Range<RoleId>, given: Range<RoleId>, tests: Vec<Test>) -> Goal {
        for edge in own.clone() {
            for (side, end) in
                Side::BOTH.into_iter().zip(self.roles[edge].ends.into_iter().flatten())
            {
                self.roles[end].degree[side as usize] += u32::from(own.contains(&end));
            }
        }
        let mut joints = Vec::new();
        for test in tests {
            let mut uses = Vec::new();
            test.reads(&mut |role, is_degree| uses.push((role, is_degree)));
            let mut reads: Vec<RoleId> = uses.iter().map(|&(role, _)| role).collect();
            reads.sort_unstable();
            reads.dedup();
            if let [only] = reads[..]
                && own.contains(&only)
            {
                self.roles[only].fit_reads_degree |= uses.iter().any(|&(_, is_degree)| is_degree);
                self.roles[only].tests.push(test);
                continue;
            }
            for (role, is_degree) in uses {
                self.roles[role].shares_degree |= is_degree;
                self.roles[role].shares_label |= !is_degree;
            }
            self.add_keys(&test, &own);
            joints.push(Joint { test, reads });
        }
        let choosy = own.clone().filter(|&role| self.roles[role].is_choosy());
        self.lookups.extend(choosy.map(|role| Lookup { role, key: None, needs: Vec::new() }));
        self.add_parts(&own, &joints, given.is_empty() && own.start == 0 && self.node_count > 0);
        Goal { roles: own.collect(), given, tests: joints, plan: OnceLock::new() }
    }

    /// If one side of a comparison reads just one role, that role can be looked up by the other side.
    fn add_keys(&mut self, test: &Test, own: &Range<RoleId>) {
        let (op, [left, right]) = match test {
            Test::Same(a, b) => (BinaryOp::Equal, [a, b].map(|site| Value::At(site.clone()))),
            Test::Holds(Value::Apply(Operation::Binary(op), sides)) => {
                (*op, [0, 1].map(|side| sides[side].clone()))
            }
            _ => return,
        };
        let mirrored = match op {
            BinaryOp::Equal => op,
            BinaryOp::Less => BinaryOp::Greater,
            BinaryOp::LessOrEqual => BinaryOp::GreaterOrEqual,
            BinaryOp::Greater => BinaryOp::Less,
            BinaryOp::GreaterOrEqual => BinaryOp::LessOrEqual,
            _ => return,
        };
        for key in [
            Key { own: left.clone(), op, other: right.clone() },
            Key { own: right, op: mirrored, other: left },
        ] {
            let (mut roles, mut needs) = (Vec::new(), Vec::new());
            key.own.reads(&mut |role, _| roles.push(role));
            key.other.reads(&mut |role, _| needs.push(role));
            roles.dedup();
            if let [role] = roles[..]
                && own.contains(&role)
                && !needs.contains(&role)
            {
                self.lookups.push(Lookup { role, key: Some(key), needs });
            }
        }
    }

    fn add_parts(&mut self, own: &Range<RoleId>, joints: &[Joint], is_in_lhs: bool) {
        let mut neighbours = vec![Vec::new(); self.roles.len()];
        for edge in own.clone() {
            for end in self.roles[edge].ends.into_iter().flatten() {
                neighbours[edge].push(end);
                neighbours[end].push(edge);
            }
        }
        let mut seen = vec![false; self.roles.len()];
        for start in own.clone() {
            let (mut roles, mut open) = (Vec::new(), vec![start]);
            while let Some(role) = open.pop() {
                if !std::mem::replace(&mut seen[role], true) {
                    roles.push(role);
                    open.extend(&neighbours[role]);
                }
            }
            let is_all_of_lhs = is_in_lhs && roles.len() == own.len();
            if roles.is_empty() || is_all_of_lhs || !roles.iter().all(|role| own.contains(role)) {
                continue;
            }
            roles.sort_unstable();
            roles.iter().for_each(|&role| self.roles[role].part = Some(self.parts.len()));
            let is_inside = |joint: &&Joint| {
                !joint.reads.is_empty() && joint.reads.iter().all(|role| roles.contains(role))
            };
            let tests = joints.iter().filter(is_inside).cloned().collect();
            self.parts.push(Part { goal: Goal { roles, tests, ..Goal::default() }, is_in_lhs });
        }
    }
}

/// Records where each variable first occurs, and ties later occurrences to the first.
fn add_variables(
    pattern: &Expr,
    role: RoleId,
    is_edge: bool,
    path: &mut Vec<u32>,
    names: &mut Names,
    tests: &mut Vec<Test>,
) {
    if let Expr::Variable(crate::rule::Variable { name, .. }) = pattern {
        let site = Site { role, is_edge, path: path[..].into() };
        match names.variables.get(name) {
            Some(first) => tests.push(Test::Same(first.clone(), site)),
            None => drop(names.variables.insert(name.clone(), site)),
        }
    }
    for (index, arg) in pattern.operands().iter().enumerate() {
        path.push(index as u32);
        deeper(|| add_variables(arg, role, is_edge, path, names, tests));
        path.pop();
    }
}

/// Splits a `where` at its `and`s, so that each part is tested as soon as it can be.
fn add_condition(condition: Option<&Expr>, names: &Names, tests: &mut Vec<Test>) {
    let mut open: Vec<&Expr> = condition.into_iter().collect();
    while let Some(expr) = open.pop() {
        match expr {
            Expr::Binary(BinaryOp::And, operands) => open.extend(operands.iter().rev()),
            _ => tests.push(Test::Holds(Value::compile(expr, names))),
        }
    }
}
