//! GEXF and GXL.

use super::Format::{Gexf, Graphml, Gxl};
use super::*;
use crate::limits::MAX_NESTING;

pub const GEXF: &str = r##"<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz">
<meta><creator>me</creator></meta><graph defaultedgetype="directed">
<attributes class="node"><attribute id="0" title="n" type="integer"><default>1</default></attribute></attributes>
<nodes><node id="a" label="A"><attvalues><attvalue for="0" value="2"/></attvalues>
  <viz:color hex="#ff0001"/><viz:size value="2.0"/><nodes><node id="b" label="3"/></nodes></node></nodes>
<edges><edge source="a" target="b" weight="2.50" type="undirected" label="e"/></edges></graph></gexf>"##;

#[test]
fn gexf_has_attributes_looks_and_a_hierarchy() {
    let graph = read(Gexf, GEXF);
    let expected = r#"a: A [n=2 viz={"color":{"r":255,"g":0,"b":1},"size":2.0}]; b: 3 [n=1 psq_parent="a"]; a -e-> b [psq_directed=false weight=2.50]"#;
    assert_eq!(describe(&graph), expected);
    let (written, warnings) = write(&graph, Gexf);
    assert_eq!(warnings, "");
    for part in [
        r#"<viz:color r="255" g="0" b="1"/><viz:size value="2.0"/>"#,
        r#"pid="a""#,
        r#"weight="2.50""#,
        r#"type="undirected""#,
        "<creator>me<",
    ] {
        assert!(written.contains(part), "{written}");
    }
    assert_eq!(write(&read(Gexf, &written), Gexf).0, written);
    assert!(read(Gexf, "<gexf><graph/></gexf>").header.undirected);
    assert_warns(
        Gexf,
        GEXF.replace(r#"value="2"/"#, r#"value="2" start="1"/"#),
        expected,
        "only for a time",
    );
}

pub const GRGEN: &str = r##"<gxl xmlns:xlink="http://www.w3.org/1999/xlink">
<graph id="SCE_m"><type xlink:href="http://www.gupro.de/GXL/gxl-1.0.gxl#gxl-1.0"/><node id="Town"/></graph>
<graph id="g" edgemode="defaultdirected"><type xlink:href="#m"/>
<node id="a"><type xlink:href="#Town"/><attr name="n"><int> 2 </int></attr><attr name="ok"><bool>true</bool></attr></node>
<node id="b"><attr name="s"><seq><int>1</int></seq></attr></node>
<edge from="a" to="b" isdirected="false"><type xlink:href="#road"/></edge></graph></gxl>"##;

#[test]
fn gxl_types_are_labels_and_a_schema_is_no_graph() {
    let expected =
        "a: Town [n=2 ok=true]; b [s=<seq><int>1</int></seq>]; a -road-> b [psq_directed=false]";
    assert_reads(Gxl, GRGEN, expected);
    let written = write(&read(Gxl, GRGEN), Gxl).0;
    assert!(written.contains(r##"<type xlink:href="#Town"/>"##), "{written}");
    assert_reads(Gxl, written, expected);
}

#[test]
fn a_groove_graph_keeps_its_role_and_its_loops() {
    let text = r#"<gxl><graph role="graph" id="start"><node id="n0"/>
        <edge from="n0" to="n0"><attr name="label"><string>type:Goat</string></attr></edge></graph></gxl>"#;
    assert_reads(Gxl, text, r#"n0 -"type:Goat"-> n0"#);
    assert!(write(&read(Gxl, text), Gxl).0.contains(r#"<graph id="start" role="graph""#));
    assert_refused(Gxl, "<gxl><graph><rel/></graph></gxl>", &["hyperedges"]);
}

#[test]
fn the_root_says_which_xml_it_is() {
    assert_reads(Graphml, GEXF, &describe(&read(Gexf, GEXF)));
    assert_reads(Graphml, GRGEN, &describe(&read(Gxl, GRGEN)));
}

#[test]
fn nodes_nest_to_the_limit_and_no_further() {
    for (format, root, list) in
        [(Gexf, "gexf><graph><nodes", "nodes"), (Gxl, "gxl><graph", "graph")]
    {
        let nested = |depth| {
            let open: String = (0..depth).map(|id| format!("<node id='{id}'><{list}>")).collect();
            let close: String = root.rsplit("><").map(|name| format!("</{name}>")).collect();
            format!("<{root}>{open}{}{close}", format!("</{list}></node>").repeat(depth))
        };
        assert_eq!(read(format, nested(MAX_NESTING)).node_count(), MAX_NESTING);
        assert_refused(format, nested(MAX_NESTING + 1), &["[limit]"]);
    }
}
