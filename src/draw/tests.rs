use super::*;
use crate::theory::{self, laws::script};
#[test]
fn gallery() {
    let s = script(&std::fs::read_to_string("/tmp/dg/g.psq").unwrap());
    let w = |n: &str, p: Picture| std::fs::write(format!("/tmp/dg/{n}"), p.text).unwrap();
    for (n, g) in &s.graphs {
        let t = std::time::Instant::now();
        w(&format!("{n}.svg"), graph_svg(&g.value));
        if t.elapsed().as_millis() > 200 {
            println!("{n} {:?}", t.elapsed());
        }
    }
    for (_, r) in s.rules() {
        w(&format!("r_{}.svg", r.name), rule_svg(r));
        w(&format!("r_{}.dot", r.name), rule_dot(r));
    }
    for (r, g) in [
        ("spread_here", "before"),
        ("if_true", "conditional"),
        ("copy", "call"),
        ("polarized", "around"),
    ] {
        let rule = &s.rule_set.rules[s.rule_named(r).unwrap()];
        let host = &s.graphs[g].value;
        let m = &theory::matches(rule, host)[0];
        let st = theory::Step::new(rule, host, m).unwrap();
        let mo = |m: &theory::Morphism| Morphism { nodes: m.nodes.clone(), edges: m.edges.clone() };
        w(
            &format!("s_{r}.svg"),
            step_svg(&Step {
                rule,
                host,
                matching: m,
                context: &st.complement.graph,
                marks: &st.complement.polarities,
                kept: &st.complement.kept,
                to_host: &mo(&st.complement.to_host),
                to_result: &mo(&st.pushout.from_complement),
                result: &st.pushout.graph,
                comatch: &st.pushout.comatch,
            }),
        );
    }
}
