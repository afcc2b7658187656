//! The universal properties of the two squares, checked by enumerating morphisms.

use crate::graph::{Graph, Matching, Morphism, NodeId};
use crate::random::{self, Features, Tally};
use crate::rule::{Diagram, Kept, Polarity, Rule};
use crate::theory::Step;

/// A polarized graph. A plain graph is one whose nodes are all ±.
#[derive(Clone, Debug, Default)]
struct Object {
    marks: Vec<Polarity>,
    edges: Vec<[usize; 2]>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Arrow {
    nodes: Vec<usize>,
    edges: Vec<usize>,
}

impl Object {
    fn plain(nodes: usize, edges: impl IntoIterator<Item = [usize; 2]>) -> Object {
        Object { marks: vec![Polarity::BOTH; nodes], edges: edges.into_iter().collect() }
    }

    fn of_graph(graph: &Graph) -> Object {
        Object::plain(graph.node_count(), graph.edges().map(|e| graph.ends(e).map(NodeId::index)))
    }

    fn of_diagram(diagram: &Diagram) -> Object {
        Object::plain(diagram.nodes.len(), diagram.edges.iter().map(|edge| edge.ends))
    }

    fn depolarized(&self) -> Object {
        Object::plain(self.marks.len(), self.edges.iter().copied())
    }
}

impl Arrow {
    fn then(&self, next: &Arrow) -> Arrow {
        Arrow {
            nodes: self.nodes.iter().map(|&node| next.nodes[node]).collect(),
            edges: self.edges.iter().map(|&edge| next.edges[edge]).collect(),
        }
    }

    fn of_matching(Matching { nodes, edges }: &Matching) -> Arrow {
        Arrow {
            nodes: nodes.iter().map(|node| node.index()).collect(),
            edges: edges.iter().map(|edge| edge.index()).collect(),
        }
    }

    fn of_morphism(morphism: &Morphism) -> Arrow {
        Arrow::of_matching(&Matching {
            nodes: morphism.nodes.clone(),
            edges: morphism.edges.clone(),
        })
    }

    fn is_morphism(&self, from: &Object, to: &Object) -> bool {
        let marks = from.marks.iter().zip(&self.nodes);
        let edges = from.edges.iter().zip(&self.edges);
        marks.into_iter().all(|(marks, &node)| marks.union(to.marks[node]) == to.marks[node])
            && edges.into_iter().all(|(ends, &edge)| ends.map(|n| self.nodes[n]) == to.edges[edge])
    }
}

/// Every way to pick one from each list.
fn product(choices: impl Iterator<Item = Vec<usize>>) -> Vec<Vec<usize>> {
    choices.fold(vec![Vec::new()], |picks, choice| {
        picks.iter().flat_map(|pick| choice.iter().map(|&x| [&pick[..], &[x]].concat())).collect()
    })
}

fn arrows(from: &Object, to: &Object) -> Vec<Arrow> {
    let node_images = |marks: &Polarity| {
        (0..to.marks.len()).filter(|&node| marks.union(to.marks[node]) == to.marks[node]).collect()
    };
    let mut all = Vec::new();
    for nodes in product(from.marks.iter().map(node_images)) {
        let edge_images = |ends: &[usize; 2]| {
            (0..to.edges.len()).filter(|&edge| to.edges[edge] == ends.map(|n| nodes[n])).collect()
        };
        let edges = product(from.edges.iter().map(edge_images));
        all.extend(edges.into_iter().map(|edges| Arrow { nodes: nodes.clone(), edges }));
    }
    all
}

/// Every polarized graph with one or two nodes and at most one edge, and two with more edges.
fn probes() -> Vec<Object> {
    let all = [Polarity::NEUTRAL, Polarity::PLUS, Polarity::MINUS, Polarity::BOTH];
    let pairs =
        all.iter().enumerate().flat_map(|(n, &a)| all[n..].iter().map(move |&b| vec![a, b]));
    let mut probes =
        vec![Object::plain(1, [[0, 0]; 2]), Object::plain(2, [[0, 0], [0, 1], [1, 0], [1, 1]])];
    for marks in all.iter().map(|&mark| vec![mark]).chain(pairs) {
        probes.push(Object { marks: marks.clone(), edges: Vec::new() });
        for ends in product([0, 1].map(|_| (0..marks.len()).collect()).into_iter()) {
            if marks[ends[0]].plus && marks[ends[1]].minus {
                probes.push(Object { marks: marks.clone(), edges: vec![[ends[0], ends[1]]] });
            }
        }
    }
    probes
}

/// The two squares of a step, under the paper's letters.
#[derive(Clone)]
struct Squares {
    lhs: Object,
    k: Object,
    rhs: Object,
    host: Object,
    context: Object,
    result: Object,
    l: Arrow,
    r: Arrow,
    m: Arrow,
    d: Arrow,
    h: Arrow,
    to_host: Arrow,
    to_result: Arrow,
}

impl Squares {
    fn new(rule: &Rule, host: &Graph, matching: &Matching) -> Squares {
        let (span, step) = (&rule.span, Step::new(rule, host, matching).unwrap());
        let from_k = |end: fn(&Kept) -> usize| Arrow {
            nodes: span.kept_nodes.iter().map(|node| end(&node.kept)).collect(),
            edges: span.kept_edges.iter().map(|edge| end(&edge.kept)).collect(),
        };
        let context = Object::of_graph(&step.complement.graph);
        Squares {
            lhs: Object::of_diagram(&span.lhs),
            k: Object {
                marks: span.kept_nodes.iter().map(|node| node.polarity).collect(),
                edges: span.kept_edges.iter().map(|edge| edge.ends).collect(),
            },
            rhs: Object::of_diagram(&span.rhs),
            host: Object::of_graph(host),
            context: Object { marks: step.complement.polarities.clone(), ..context },
            result: Object::of_graph(&step.pushout.graph),
            l: from_k(|kept| kept.original),
            r: from_k(|kept| kept.image),
            m: Arrow::of_matching(matching),
            d: Arrow::of_matching(&step.complement.kept),
            h: Arrow::of_matching(&step.pushout.comatch),
            to_host: Arrow::of_morphism(&step.complement.to_host),
            to_result: Arrow::of_morphism(&step.pushout.from_complement),
        }
    }

    /// The arrows into K correspond one to one to the pairs into L and D that agree in G.
    fn is_pullback(&self) -> bool {
        let Squares { lhs, k, host, context, l, m, d, to_host, .. } = self;
        let polarized =
            context.edges.iter().all(|&[s, t]| context.marks[s].plus && context.marks[t].minus);
        let commutes = l.then(m) == d.then(to_host);
        (polarized && commutes && d.is_morphism(k, context) && to_host.is_morphism(context, host))
            && probes().iter().all(|x| {
                let induced = arrows(x, k).into_iter().map(|u| (u.then(l), u.then(d)));
                let cones = agreeing(
                    arrows(x, lhs),
                    |a| a.then(m),
                    arrows(x, context),
                    |b| b.then(to_host),
                );
                sorted(induced) == cones
            })
    }

    /// For every f: D′ → G, and every way that the pullback K′ of f and m maps to K over L, exactly
    /// one arrow D′ → D commutes. With K′ = K, D′ is any other pullback complement.
    fn is_final(&self) -> bool {
        probes().iter().all(|other| {
            let candidates = arrows(other, &self.context);
            arrows(other, &self.host).iter().all(|f| {
                let (part, inclusion) = preimage(other, f, &self.m);
                let over_f = candidates.iter().filter(|g| g.then(&self.to_host) == *f);
                let restrictions: Vec<Arrow> = over_f.map(|g| inclusion.then(g)).collect();
                (arrows(&part, &self.k).iter())
                    .filter(|into_k| into_k.then(&self.l).then(&self.m) == inclusion.then(f))
                    .map(|into_k| into_k.then(&self.d))
                    .all(|wanted| restrictions.iter().filter(|g| **g == wanted).count() == 1)
            })
        })
    }

    /// The arrows out of H correspond one to one to the pairs out of D and R that agree on K.
    fn is_pushout(&self) -> bool {
        let Squares { rhs, result, r, d, h, to_result, .. } = self;
        let context = self.context.depolarized();
        let plain = probes().into_iter().filter(|x| x.marks.iter().all(|&m| m == Polarity::BOTH));
        (d.then(to_result) == r.then(h) && h.is_morphism(rhs, result))
            && to_result.is_morphism(&context, result)
            && plain.into_iter().all(|x| {
                let induced =
                    arrows(result, &x).into_iter().map(|u| (to_result.then(&u), h.then(&u)));
                sorted(induced)
                    == agreeing(arrows(&context, &x), |a| d.then(a), arrows(rhs, &x), |b| r.then(b))
            })
    }
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort();
    items
}

fn agreeing(
    left: Vec<Arrow>,
    from_left: impl Fn(&Arrow) -> Arrow,
    right: Vec<Arrow>,
    from_right: impl Fn(&Arrow) -> Arrow,
) -> Vec<(Arrow, Arrow)> {
    let right: Vec<(Arrow, Arrow)> = right.into_iter().map(|b| (from_right(&b), b)).collect();
    sorted(left.iter().flat_map(|a| {
        let wanted = from_left(a);
        right.iter().filter(move |(key, _)| *key == wanted).map(|(_, b)| (a.clone(), b.clone()))
    }))
}

/// The pullback of f along the injective m: the part of f's domain that lands in the match.
fn preimage(domain: &Object, f: &Arrow, m: &Arrow) -> (Object, Arrow) {
    let inside = |images: &[usize], matched: &[usize]| -> Vec<usize> {
        (0..images.len()).filter(|&item| matched.contains(&images[item])).collect()
    };
    let inclusion = Arrow { nodes: inside(&f.nodes, &m.nodes), edges: inside(&f.edges, &m.edges) };
    let index = |node| inclusion.nodes.binary_search(&node).unwrap();
    let part = Object {
        marks: inclusion.nodes.iter().map(|&node| domain.marks[node]).collect(),
        edges: inclusion.edges.iter().map(|&edge| domain.edges[edge].map(index)).collect(),
    };
    (part, inclusion)
}

/// Runs a test on those of so many random steps that are small enough to enumerate, and suit it.
fn on_tiny_steps(cases: u32, suits: impl Fn(&Squares) -> bool, test: impl Fn(Squares)) {
    let tested = Tally::default();
    random::check(cases, |dice| {
        let rule = random::rule(dice, Features::BARE);
        let (host, matching) = random::host_for(dice, &rule.span.lhs, Features::BARE);
        let step = Squares::new(&rule, &host, &matching);
        if step.context.marks.len() <= 5 && step.context.edges.len() <= 6 && suits(&step) {
            test(step);
            tested.add(1);
        }
    });
    tested.at_least((cases / 8).into());
}

#[test]
fn the_complement_is_a_final_pullback_complement() {
    on_tiny_steps(80, |_| true, |step| assert!(step.is_pullback() && step.is_final()));
}

#[test]
fn the_result_is_a_pushout() {
    on_tiny_steps(130, |_| true, |step| assert!(step.is_pushout()));
}

/// Whether the last edge of D is a copy of an unmatched edge.
fn has_a_linking_edge(step: &Squares) -> bool {
    step.to_host.edges.last().is_some_and(|edge| !step.m.edges.contains(edge))
}

#[test]
fn a_complement_with_too_few_or_too_many_copies_is_not_final() {
    on_tiny_steps(16, has_a_linking_edge, |step| {
        let mut fewer = step.clone();
        let (ends, original) = (fewer.context.edges.pop(), fewer.to_host.edges.pop());
        assert!(fewer.is_pullback() && !fewer.is_final());
        let mut more = step;
        more.context.edges.extend(ends);
        more.to_host.edges.extend(original);
        assert!(more.is_pullback() && !more.is_final());
    });
}

#[test]
fn a_complement_that_ignores_the_marks_or_keeps_too_much_is_no_pullback() {
    let polarized = |step: &Squares| step.k.marks.iter().any(|&marks| marks != Polarity::BOTH);
    on_tiny_steps(24, polarized, |step| {
        assert!(!Squares { context: step.context.depolarized(), ..step.clone() }.is_pullback());
        let mut more = step;
        more.context.marks.push(Polarity::NEUTRAL);
        more.to_host.nodes.push(more.m.nodes[0]);
        assert!(!more.is_pullback());
    });
}

#[test]
fn a_result_with_junk_or_with_more_merged_is_no_pushout() {
    let suits = |step: &Squares| has_a_linking_edge(step) && step.result.marks.len() > 1;
    on_tiny_steps(16, suits, |step| {
        let mut junk = step.clone();
        junk.result.edges.push([0, 0]);
        assert!(!junk.is_pushout());
        let count = step.result.marks.len() - 1;
        let merge = Arrow {
            nodes: (0..=count).map(|node| node % count).collect(),
            edges: (0..step.result.edges.len()).collect(),
        };
        let edges = step.result.edges.iter().map(|ends| ends.map(|node| merge.nodes[node]));
        let (h, to_result) = (step.h.then(&merge), step.to_result.then(&merge));
        assert!(
            !Squares { result: Object::plain(count, edges), h, to_result, ..step }.is_pushout()
        );
    });
}
