//! Random scripts that follow the grammar, with comments wherever it allows space.

use fastrand::Rng;

/// A template is literal text, `<nonterminals>`, `·` for space within a line, `¶` for space across
/// lines and `§` for what may stand between statements. Its first choice never recurses.
#[rustfmt::skip]
const GRAMMAR: &[(&str, &[&str])] = &[
    ("script", &["§<item>§", "§<item> §<item> §<script>"]),
    ("item", &[
        "use¶\"a.psq\"",
        "graph ¶<word> ¶from¶\"g.json\"",
        "graph ¶<word>¶<block>",
        "graph ¶<word>¶{§a->b·;§7·:·-1.5¶-\"x y\"->¶c·:·f(¶1¶,¶x¶)§}",
        "graph ¶g¶{§a·{¶k·:¶1¶,¶}¶-x·{¶\"a b\"·:¶f(¶1¶)¶}->¶b§}",
        "program ¶p¶{§}",
        "atomic ¶program ¶p<parameters>¶{§<sequence>§}",
        "expect ¶<sequence> ¶on ¶g ¶satisfies ¶<formula> ",
        "program ¶p¶{§<sequence>§}",
        "expect ¶<sequence> ¶on¶<block>¶gives ¶<word>",
        "expect ¶<sequence> ¶on ¶g ¶fails",
        "<rule>",
        "<rule>",
        "dpo ¶<rule>",
    ]),
    ("rule", &["rule ¶<word><parameters>¶{§<left><weight><middle>rhs¶<block>§<each>}"]),
    ("parameters", &["", "", "·(¶?x¶,¶?y¶)"]),
    ("left", &["lhs¶<pattern>§<unless><ranking>"]),
    ("ranking", &["", "", "least ¶<expr> §", "most ¶<expr>¶,¶<expr> §"]),
    ("weight", &["", "", "weight ¶<expr> §"]),
    ("each", &["", "", "each¶{§<left>rhs¶<block>§<each>}§"]),
    ("unless", &["", "unless¶<pattern>§"]),
    ("middle", &["", "keep¶<block>§", "clone¶{§a<marks>¶=>¶c·*·2·<end>§b+¶=>¶c§}§"]),
    ("pattern", &["<block>", "<block>¶where ¶<expr> "]),
    ("block", &["{§}", "{§<chain>§}", "{§a¶~¶<word>·<end>§<chain>§}", "{§<chain>·<end>§<chain>§}"]),
    ("end", &[";", ",", "\n"]),
    ("chain", &["<node>", "<node>¶<arrow>¶<chain>", "<node>¶‹<arrow><walk>¶<node>"]),
    ("walk", &["", "+", "*"]),
    ("attributes", &["{¶}", "{¶<word>·:¶<label>¶}", "{¶..e¶,¶\"k\"·:¶<label>¶,¶}"]),
    ("node", &["<name><marks>", "<name><marks>·:·<label>", "<name>·<attributes>", "a·:·<label>·<attributes>", "<name><marks>·=¶<node>"]),
    ("name", &["a", "<word>", "7", "\"; //\"", "a.1", "b.left"]),
    ("word", &["a", "Γ", "n'", "rule", "lhs", "not", "e", "each", "a_long_name"]),
    ("marks", &["", "", "+", "-", "+-", "-+", "±"]),
    ("arrow", &[
        "->", "-<attributes>->", "-x·<attributes>->", "-[¶e·<attributes>¶]->",
        "-<word>->", "-3->", "-(¶<expr>¶)->", "-[¶e¶]->", "-[¶e¶=¶f¶:¶<label>¶]->",
    ]),
    ("label", &[
        "<word>", "1", "-2", "1e-3", "?x", "_", "( )", "\"/* 😀\"", "(¶<expr>¶)",
        "f(¶<expr>¶,¶<expr>¶)", "not(¶<expr>¶)", "@abs(¶<expr>¶)",
        "@count(¶<pattern>¶)", "@sum(¶<expr> ¶for¶<pattern>¶)",
    ]),
    ("expr", &["<label>", "<label>", "-¶<expr>", "not ¶<expr>", "<label>¶<infix>¶<expr>"]),
    ("infix", &["+", "-", "++", "*", "/ ", "%", "==", "!=", "≤", ">", " and ", " or "]),
    ("formula", &[
        "@final", "@enabled(¶r¶)", "always ¶<formula>", "not ¶<formula>", "(¶<formula>¶)", "?x¶≤¶<label>",
        "<formula> ¶until ¶<formula>", "<formula> ¶or ¶<formula>",
    ]),
    ("sequence", &["<choice>", "<choice>·;§<sequence>", "<choice>·\n§<sequence>"]),
    ("choice", &[
        "<step>", "<step>", "<step>¶|¶<choice>", "try ¶<choice>",
        "if ¶<choice> ¶then ¶<choice> ¶else ¶<choice>",
    ]),
    ("step", &[
        "a", "skip", "fail", "b·!", "c·^·3·!", "(§<sequence>§)·!",
        "break", "all", "r(¶<expr>¶)", "all ·r·!", "all(r)", "all ·(§r(¶1¶)¶|¶s§)",
    ]),
];

struct Writer {
    /// Decides all but the blanks.
    rng: Rng,
    blanks: Rng,
    /// One gap in this many holds a comment or a line end.
    rarity: u8,
    text: String,
}

/// Two scripts with the same first seed differ only in the amount of space within their lines.
pub fn script(seed: u64, blank_seed: u64) -> String {
    let (rng, blanks) = (Rng::with_seed(seed), Rng::with_seed(blank_seed));
    let rarity = [2, 6, 40][seed as usize % 3];
    let mut writer = Writer { rng, blanks, rarity, text: String::new() };
    writer.expand("<script>", 0);
    writer.text
}

impl Writer {
    fn expand(&mut self, template: &str, depth: usize) {
        let mut chars = template.chars();
        while let Some(c) = chars.next() {
            match c {
                '<' => {
                    let name: String = chars.by_ref().take_while(|&c| c != '>').collect();
                    let (_, choices) = GRAMMAR.iter().find(|(known, _)| *known == name).unwrap();
                    let choice = if depth > 11 { 0 } else { self.rng.usize(..choices.len()) };
                    self.expand(choices[choice], depth + 1);
                }
                '·' => self.space(2),
                '¶' => self.space(5),
                '§' => self.space(7),
                '≤' => self.text.push_str("<="),
                '‹' => self.text.push('<'),
                c => self.text.push(c),
            }
        }
    }

    fn space(&mut self, kinds: usize) {
        // Here the presence of a blank changes the meaning, so it must not depend on `blanks`.
        if self.text.ends_with(['-', '+']) || self.text.ends_with("not") {
            self.text.push_str(["", " "][self.rng.usize(..2)]);
        } else {
            self.text.push_str(["", "", " ", "\t  "][self.blanks.usize(..4)]);
        }
        while self.rng.u8(..self.rarity) == 0 {
            let number = self.rng.u16(..);
            self.text += &match self.rng.usize(..kinds) {
                0 => format!("/* {number} */"),
                1 => format!("/* {{ {number}\n // */"),
                2 => format!("// {number} }};\n"),
                3 | 4 => "\n".to_owned(),
                5 => ";".to_owned(),
                _ => ",".to_owned(),
            };
        }
    }
}
