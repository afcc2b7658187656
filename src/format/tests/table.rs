use super::Format::{Csv, Edges, Json};
use super::*;

#[test]
fn tables_as_people_save_them_are_one_graph() {
    for text in [
        "source,target,label\na,b,x\nb,c,0.5\n",
        "Source;Target;Label\r\na;b;x\r\nb;c;0,5",
        "FROM\tTO\tLABEL\ra\tb\tx\rb\tc\t0.5\r",
        "Roads, 2024\n\n,,\nlabel,to,from\nx,b,a\n,,\n\n0.5,c,b,,\n",
        "sep=|\n\"source\"| \"target\" |label\n a | b |\"x\"\nb|c|0.5",
        "a,b,x\nb,c,0.5\n",
        "a;b;x\nb;c;0,5\n",
        "# Source ID,Target ID,label\na,b,x\nb,c,0.5\n",
    ] {
        assert_reads(Csv, text, "a -x-> b; b -0.5-> c");
    }
    assert_warns(Csv, "\n", "", "the file is empty");
    assert_reads(Csv, "source,target\n", "");
}

#[test]
fn other_columns_are_attributes() {
    let text = "Source,Target,Type,Weight,note\na,b,Undirected,2,\"x, \"\"y\"\"\r\nz\"\nb,c,Undirected,,007\n";
    let graph = read(Csv, text);
    assert_eq!(describe(&graph), r#"a -> b [Weight=2 note="x, \"y\"\nz"]; b -> c [note="007"]"#);
    let again = read(Csv, write(&graph, Csv).0);
    assert_eq!((describe(&again), again.header.undirected), (describe(&graph), true));
}

#[test]
fn each_ambiguity_names_the_flag_that_settles_it() {
    let settled = |text: &str, change: &dyn Fn(&mut Options)| {
        let mut options = Options::default();
        change(&mut options);
        describe(&read_with(Csv, text, &options))
    };
    let text = "boss,worker\nann,bob\n";
    assert_warns(Csv, text, "boss -> worker; ann -> bob", "--header yes");
    assert_eq!(settled(text, &|it| it.header = Some(true)), "ann -> bob");
    assert_eq!(settled(text, &|it| it.header = Some(false)), "boss -> worker; ann -> bob");
    assert_eq!(settled(text, &|it| it.source_column = Some("Worker".into())), "bob -> ann");
    assert_warns(Csv, "u,v\n1,2\n", "1 -> 2", "--header no");

    let text = "a,b;c\n";
    assert_refused(Csv, text, &["--delimiter ';'", "--delimiter ','"]);
    assert_eq!(settled(text, &|it| it.delimiter = Some(b';')), r#""a,b" -> c"#);

    let text = "from;to;label\na;b;1,234\n";
    assert_warns(Csv, text, r#"a -"1,234"-> b"#, "--decimal-mark");
    assert_eq!(settled(text, &|it| it.decimal_mark = Some(',')), "a -1.234-> b");
    assert_eq!(settled(text, &|it| it.decimal_mark = Some('.')), "a -1234-> b");
    assert_warns(Csv, "from;to;label\na;b;1.234\n", "a -1.234-> b", "--decimal-mark");
}

#[test]
fn thousands_are_read_where_they_can_mean_one_thing() {
    for number in ["1,200.25", "1.200,25", "1\u{a0}200,25", "1\u{202f}200.25"] {
        assert_reads(Csv, format!("from;to;label\na;b;{number}"), "a -1200.25-> b");
    }
    assert_reads(Csv, "from,to,label\na,b,1\u{a0}200", "a -1200-> b");
    assert_reads(Csv, "from,to,label\na,b,\"1,2,3\"", r#"a -"1,2,3"-> b"#);
}

#[test]
fn ids_that_became_decimals_are_pointed_out() {
    assert_warns(Csv, "from,to\n1,2.0\n2,3", r#"1 -> "2.0"; 2 -> 3"#, "file:2:3");
    assert_reads(Csv, "from,to\n1.0,2.0", r#""1.0" -> "2.0""#);
}

#[test]
fn a_zero_byte_does_not_make_a_table_look_like_utf16() {
    let graph =
        read(Json, r#"{"edges": [{"source": "\u0000", "target": "b", "label": "\u0000"}]}"#);
    let (written, warnings) = write(&graph, Csv);
    assert_reads(Csv, written, "n1 -\"\u{fffd}\"-> b");
    assert!(warnings.contains("node names") && warnings.contains("labels"), "{warnings}");
    let graph = read(Json, r#"{"edges": [{"source": "a", "target": "b", "k\u0000": 1}]}"#);
    assert!(write(&graph, Csv).1.contains("every character"));
}

#[test]
fn damaged_tables_are_refused() {
    assert_refused(Csv, "source,target\na,\"b\nc,d\n", &["never closed", "file:2:3"]);
    assert_refused(Csv, "source,target\na,b,c\n", &["3 cells", "file:2:5"]);
    assert_refused(Csv, "source,target\n,b\n", &["no source"]);
    assert_refused(Csv, "a b\nb c\n", &["--from edges"]);
    assert_refused(Csv, format!("from,to\n{}", ",".repeat(20_000)), &["[limit]"]);
    assert_refused(Csv, "Id,Label\n1,x\n", &["table of nodes"]);
    assert_warns(Csv, "source,target\na,b\nc,\n", "c; a -> b", "no target");
}

#[test]
fn no_cell_is_a_formula() {
    let text = r#"{"edges": [{"source": "=A1", "target": "-3", "label": "@x;=1", "+k": " =2", "q": "'=3"}]}"#;
    let graph = read(Json, text);
    let written = write(&graph, Csv).0;
    assert_eq!(written, "source,target,label,'+k,q\n'=A1,-3,\"'@x;=1\",\"' =2\",''=3\n");
    assert_reads(Csv, written, &describe(&graph));
}

#[test]
fn edge_lists_have_comments_labels_and_dictionaries() {
    assert_reads(Edges, "# c\n% c\n\n1\t2 # c\r\n C#  3 x\n", r#"1 -> 2; "C#" -x-> 3"#);
    assert_reads(Edges, "\"New York\" b \"3\"\nb b 3", r#""New York" -"3"-> b; b -3-> b"#);
    assert_reads(Edges, "Target Source w\na b 1", "b -> a [w=1]");
    let text = "a b {}\nb c {'label': 'it\\'s', 'w': 0.5, 'ok': True, 'p': (1, ')')}";
    assert_reads(
        Edges,
        text,
        r#"a -> b; b -it's-> c [w=0.5 ok=true p="(1, ')')"]"#.replace("it's", "\"it's\"").as_str(),
    );
    assert_reads(Edges, "a\u{a0}b", "a -> b");
    assert!(read(Edges, "# Undirected graph: g\n1 2").header.undirected);
}

#[test]
fn doubtful_edge_lists_name_a_flag() {
    assert_refused(Edges, "a,b\n", &["--from csv"]);
    assert_warns(Edges, "New York\tOslo", "New -Oslo-> York", "--delimiter tab");
    let options = Options { delimiter: Some(b'\t'), ..Options::default() };
    assert_eq!(describe(&read_with(Edges, "New York\tOslo", &options)), r#""New York" -> Oslo"#);
    assert_warns(Edges, "a b 1 2", "a -1-> b [column4=2]", "after the label");
}

#[test]
fn the_guard_against_formulas_can_be_turned_off() {
    let options = Options { guards_formulas: false, ..Options::default() };
    let text = "source,target\n=a,'=b\n";
    let graph = read_with(Csv, text, &options);
    assert_eq!(describe(&graph), r#""=a" -> "'=b""#);
    assert_eq!(write_with(&graph, Csv, &options).0, text);
}

#[test]
fn each_row_has_its_own_direction() {
    for (first, second, expected) in [
        ("Undirected", "Directed", "a -> b; b -> c [psq_directed=true]"),
        ("Directed", "Undirected", "a -> b; b -> c [psq_directed=false]"),
    ] {
        let graph = read(Csv, format!("Source,Target,Type\na,b,{first}\nb,c,{second}\n"));
        assert_eq!(describe(&graph), expected);
        assert_reads(Csv, write(&graph, Csv).0, expected);
    }
}

#[test]
fn an_attribute_called_type_and_the_directions_leave_each_other_alone() {
    let kinds = ["", r#", "type": "directed""#, r#", "type": "undirected""#, r#", "Type": "road""#];
    for (directed, is_mixed) in [(true, true), (true, false), (false, true), (false, false)] {
        for (first, second) in kinds.into_iter().flat_map(|one| kinds.map(|other| (one, other))) {
            let odd =
                if is_mixed { format!(r#", "psq_directed": {}"#, !directed) } else { "".into() };
            let edges = format!(
                r#"{{"source": "a", "target": "b"{first}}}, {{"source": "b", "target": "c"{second}{odd}}}"#
            );
            let graph = read(Json, format!(r#"{{"directed": {directed}, "edges": [{edges}]}}"#));
            let again = read(Csv, write(&graph, Csv).0);
            assert_eq!((describe(&again), again.header.undirected), (describe(&graph), !directed));
        }
    }
}

#[test]
fn a_direction_that_the_first_row_cannot_give_is_a_loss() {
    for text in [
        r#"{"directed": false, "edges": []}"#,
        r#"{"directed": true, "edges": [{"source": "a", "target": "b", "psq_directed": false}]}"#,
    ] {
        assert!(write(&read(Json, text), Csv).1.contains("from the first edge"), "{text}");
    }
}

#[test]
fn a_stray_quote_takes_no_rows_in_silence() {
    let rows = "source,target,label\na,b,\"x\nb,c,y\"\n";
    assert_warns(Csv, rows, r#"a -"x\nb,c,y"-> b"#, "whole rows");
    assert_warns(Csv, rows.replace(',', "\t"), r#"a -"\"x"-> b; b -"y\""-> c"#, "quote");
    assert_warns(Csv, "from\tto\n\"a\" b\tc", r#""\"a\" b" -> c"#, "quote");
}

#[test]
fn dictionaries_are_written_if_they_were_read_or_are_asked_for() {
    let graph = read(
        Edges,
        "a b {'w': np.float64(1.5), 'n': np.int64(3), 'ok': np.True_, 's': np.str_('#')}",
    );
    assert_eq!(write(&graph, Edges).0, "a b {'w': 1.5, 'n': 3, 'ok': True, 's': '\\x23'}\n");
    let graph = read(Csv, "from,to,label,w\na,b,x,1");
    assert_eq!(write(&graph, Edges).0, "a b x\n");
    let options = Options { writes_dictionaries: Some(true), ..Options::default() };
    assert_eq!(
        write_with(&graph, Edges, &options),
        ("a b {'label': 'x', 'w': 1}\n".into(), String::new())
    );
}

#[test]
fn a_repeated_header_is_skipped_unless_psq_writes_an_edge_so() {
    assert_warns(Csv, "from,to\na,b\nfrom,to\nb,c\n", "a -> b; b -> c", "is skipped");
    let weighted = "source,target,w\na,b,1\nsource,target,w\n";
    assert_warns(Csv, weighted, "a -> b [w=1]", "is skipped");
    assert_warns(Csv, "source,target\nsource,target\n", "source -> target", "is read as data");
    let labelled = "source,target,label\nsource,target,label\n";
    assert_warns(Csv, labelled, "source -label-> target", "is read as data");
}
