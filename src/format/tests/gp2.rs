use super::Format::{Gp2, Json};
use super::*;

#[test]
fn lists_marks_roots_and_positions_come_back() {
    let text = r#"[ <10, 20> |
  (0(R), 1:"a b":-2 # red <1.5, -2>)
  (7, empty # grey)
  (2, "3")
|
  (0, 0, 7, empty)
  (1, 7, 2, 5 # dashed)
]
"#;
    let expected = r#"0: red(list(1, "a b", -2)) [root=true x=1.5 y=-2]; 7: grey(()); 2: "3"; 0 -> 7; 7 -dashed(5)-> 2"#;
    assert_reads(Gp2, text, expected);
    assert_eq!(write(&read(Gp2, text), Gp2), (text.into(), String::new()));
}

#[test]
fn comments_older_ids_and_empty_lists_are_read() {
    assert_reads(
        Gp2,
        "// c\n[(n0, empty:1:empty)(007,empty)|(e0, n0, 7, \"\")]",
        r#"n0: 1; n0 -""-> 7"#,
    );
    assert_reads(Gp2, "[|]", "");
}

#[test]
fn what_gp2_would_refuse_is_changed_with_a_warning() {
    let text = r#"{"nodes": [{"id": "a", "label": "é\""}, {"id": 0, "label": 3000000000}]}"#;
    let (written, warnings) = write(&read(Json, text), Gp2);
    assert_reads(Gp2, written, r#"1: "?'"; 0: "3000000000""#);
    assert!(["node names", "3000000000", "ASCII"].iter().all(|it| warnings.contains(it)));
}

#[test]
fn mistakes_are_named_and_placed() {
    assert_refused(Gp2, "[(0, 1) |\n(0, 0, 1, 1)]", &["no node has the id `1`", "file:2:8"]);
    assert_refused(Gp2, "[(0, 1 # pink)|]", &["`pink`", "`red`"]);
    assert_refused(Gp2, "[(0, 1)(0, 2)|]", &["[duplicate]"]);
    assert_refused(Gp2, "[(0, 1)", &["end of the file"]);
}

#[test]
fn a_list_too_long_for_gp2_becomes_a_string() {
    let list = |length: usize| read(Gp2, format!("[ (0, {}) | ]", vec!["1"; length].join(":")));
    assert_eq!(write(&list(64), Gp2).1, "");
    let (written, warnings) = write(&list(65), Gp2);
    assert!(written.contains("\"list(1, ") && warnings.contains("64 items"), "{written}");
}
