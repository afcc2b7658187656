use super::Format::Graphml;
use super::*;
use crate::graph::{Label, NodeId};
use crate::limits::MAX_NESTING;

fn file(keys: &str, body: &str) -> String {
    format!(r#"<graphml>{keys}<graph edgedefault="directed">{body}</graph></graphml>"#)
}

pub const YED: &str = r#"<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
  <key for="node" id="d6" yfiles.type="nodegraphics"/>
  <key for="edge" id="d9" yfiles.type="edgegraphics"/>
  <graph edgedefault="directed" id="G">
    <node id="n0"><data key="d6"><y:ShapeNode><y:Geometry x="1.0" y="2.0"/>
      <y:NodeLabel>R&amp;D<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>
    <node id="n1"><data key="d6"><y:ShapeNode><y:NodeLabel hasText="false"/></y:ShapeNode></data></node>
    <edge id="e0" source="n0" target="n1"><data key="d9"><y:PolyLineEdge>
      <y:EdgeLabel>12</y:EdgeLabel></y:PolyLineEdge></data></edge>
  </graph>
</graphml>"#;

#[test]
fn keys_give_names_types_and_defaults() {
    let keys = r#"<key id="a" for="node" attr.name="label" attr.type="string"><default>x</default></key>
        <key id="b" attr.name="ok" attr.type="boolean"><default> TRUE </default></key>
        <key id="c" for="edge" attr.name="label" attr.type="int"/>
        <key id="d" for="edge" attr.name="w" attr.type="double"/>"#;
    let body = r#"<edge source="p" target="q"><data key="c"> 3 </data><data key="d">2</data></edge>
        <node id="p"><data key="a">3</data><data key="b">0</data></node>
        <node id="q"/><node id="r"><data key="a"> <![CDATA[<a>]]><!-- no -->&#233;</data></node>"#;
    let expected =
        r#"p: "3" [ok=false]; q: x [ok=true]; r: " <a>é" [ok=true]; p -3-> q [ok=true w=2]"#;
    assert_reads(Graphml, file(keys, body), expected);
}

#[test]
fn prefixes_and_declared_encodings_are_understood() {
    let text = b"<?xml version='1.0' encoding='ISO-8859-2'?><g:graphml xmlns:g='urn:g'>\
        <g:graph edgedefault='undirected'><g:node id='\xb3'/></g:graph></g:graphml>";
    assert_reads(Graphml, text, "ł");
    assert!(read(Graphml, text).header.undirected);
}

#[test]
fn gephi_names_its_labels_otherwise() {
    let keys = r#"<key id="edgelabel" for="edge" attr.name="Edge Label"/><key id="l" for="node" attr.name="Label"/>"#;
    let body = r#"<node id="a"><data key="l">A</data></node>
        <edge source="a" target="a"><data key="edgelabel">e</data></edge>"#;
    assert_reads(Graphml, file(keys, body), "a: A; a -e-> a");
}

#[test]
fn nested_graphs_are_flattened_and_nested_again() {
    let body = r#"<node id="g"><graph edgedefault="undirected"><node id="a"/>
        <edge source="a" target="b"/></graph></node><node id="b"/>"#;
    let expected = r#"g; a [psq_parent="g"]; a -> b [psq_directed=false]"#;
    assert_reads(Graphml, file("", body), expected);
    let written = write(&read(Graphml, file("", body)), Graphml).0;
    assert!(!written.contains("psq_"), "{written}");
    assert_reads(Graphml, written, expected);
}

#[test]
fn yed_labels_are_read_from_the_graphics_and_written_into_them() {
    let labels = |graph: &Graph| {
        let nodes = graph.nodes().map(|node| graph.node_label(node).to_string());
        nodes
            .chain(graph.edges().map(|edge| graph.edge_label(edge).to_string()))
            .collect::<Vec<_>>()
    };
    let mut graph = read(Graphml, YED);
    assert_eq!(labels(&graph), ["\"R&D\"", "()", "12"]);
    graph.set_node_label(NodeId(0), Label::symbol("<3"));
    graph.set_node_label(NodeId(1), Label::symbol("new"));
    let (written, warnings) = write(&graph, Graphml);
    assert_eq!(warnings, "");
    for part in [r#"yfiles.type="nodegraphics""#, "xmlns:y=", "<y:NodeLabel>&lt;3<", r#"x="1.0""#] {
        assert!(written.contains(part), "{written}");
    }
    assert_eq!(labels(&read(Graphml, written)), ["\"<3\"", "new", "12"]);
    assert!(write(&graph, Format::Json).1.contains("`nodegraphics`"));
}

#[test]
fn yfiles_labels_are_read() {
    for label in ["<y:Label><y:Label.Text>A</y:Label.Text></y:Label>", r#"<y:Label Text="A"/>"#] {
        let body = format!(r#"<node id="a"><data key="k"><x:List>{label}</x:List></data></node>"#);
        let graph = read(Graphml, file(r#"<key id="k" attr.name="NodeLabels"/>"#, &body));
        assert_eq!(*graph.node_label(NodeId(0)), Label::symbol("A"));
    }
}

#[test]
fn entities_are_neither_fetched_nor_expanded() {
    for definition in [r#"SYSTEM "secret.txt""#, r#""&e;&e;""#] {
        for body in [r#"<node id="&e;"/>"#, r#"<node id="a"><desc>&e;</desc></node>"#] {
            let text = format!("<!DOCTYPE graphml [<!ENTITY e {definition}>]>{}", file("", body));
            assert_refused(Graphml, text, &["psq expands only"]);
        }
    }
    assert_reads(Graphml, format!(r#"<!DOCTYPE graphml SYSTEM "g.dtd">{}"#, file("", "")), "");
}

#[test]
fn mistakes_are_named_and_placed() {
    assert_refused(Graphml, file("", "\n<node/>"), &["has no `id`", "file:2:1"]);
    assert_refused(Graphml, file("", "<node id='a'/><node id='a'/>"), &["[duplicate]"]);
    assert_refused(Graphml, file("", "<hyperedge/>"), &["hyperedges"]);
    assert_refused(Graphml, file("", "<node id='a'>"), &["invalid XML"]);
    assert_refused(Graphml, "<graphml><graph><node id='a'/>", &["the file ends inside"]);
    assert_refused(Graphml, "<graph/>", &["expected `<graphml>`"]);
    assert_warns(Graphml, file("", "<edge source='a' target='a'/>"), "a -> a", "does not declare");
}

#[test]
fn graphs_nest_to_the_limit_and_no_further() {
    let nested = |depth| {
        let open: String = (0..depth).map(|id| format!("<node id='{id}'><graph>")).collect();
        file("", &(open + &"</graph></node>".repeat(depth)))
    };
    let graph = read(Graphml, nested(MAX_NESTING));
    assert_eq!(read(Graphml, write(&graph, Graphml).0).node_count(), MAX_NESTING);
    assert_refused(Graphml, nested(MAX_NESTING + 1), &["[limit]"]);
}

#[test]
fn defaults_cannot_multiply_without_bound() {
    let keys: String =
        (0..2000).map(|id| format!("<key id='{id}'><default>x</default></key>")).collect();
    let nodes: String = (0..2500).map(|id| format!("<node id='{id}'/>")).collect();
    assert_refused(Graphml, file(&keys, &nodes), &["[limit]", "defaults"]);
}

#[test]
fn keys_count_wherever_they_stand_and_for_their_own_sort() {
    let keys = r#"<key id="k" for="node" attr.name="town"/><key id="k" for="edge" attr.name="km" attr.type="int"/>"#;
    let body = r#"<node id="a"><data key="k">1</data></node><edge source="a" target="a"><data key="k">2</data></edge>"#;
    let after = file("", body).replace("</graphml>", &format!("{keys}</graphml>"));
    for text in [
        file(keys, body),
        file("", &[keys, body].concat()),
        file("", &[body, keys].concat()),
        after,
    ] {
        assert_reads(Graphml, text, r#"a [town="1"]; a -> a [km=2]"#);
    }
}

#[test]
fn without_edgedefault_edges_are_undirected() {
    let text = "<graphml><graph><node id='a'/><edge source='a' target='a'/></graph></graphml>";
    let (graph, warnings) = try_read(Graphml, text, &Options::default()).unwrap();
    assert!(graph.header.undirected && warnings.contains("edgedefault"), "{warnings}");
    assert!(!read(Graphml, text.replace("target", "directed='true' target")).header.undirected);
}

#[test]
fn a_blank_label_gives_way_to_one_with_text() {
    let text = YED.replace("<y:NodeLabel>R", "<y:NodeLabel> </y:NodeLabel><y:NodeLabel>R");
    assert_eq!(*read(Graphml, text).node_label(NodeId(0)), Label::symbol("R&D"));
}

#[test]
fn a_key_is_written_once_with_its_id_and_its_type() {
    let keys = r#"<key id="labelV" for="node" attr.name="labelV" attr.type="int"/><key id="c" for="node" attr.name="c" attr.type="double"/>"#;
    let body =
        r#"<node id="a"><data key="labelV">1</data><data key="c">-inf</data></node><node id="b"/>"#;
    let mut graph = read(Graphml, file(keys, body));
    graph.set_attribute(NodeId(1), "c", Label::Int(7));
    let written = write(&graph, Graphml).0;
    for part in keys.split_inclusive("/>").chain([">-INF<", r#"<data key="c" psq_type="long">7<"#])
    {
        assert!(written.contains(part), "{written}");
    }
    assert_eq!(written.matches("<key").count(), 2);
}
