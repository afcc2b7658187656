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
        "program ¶p¶{§}",
        "program ¶p¶{§<sequence>§}",
        "expect ¶<sequence> ¶on¶<block>¶gives ¶<word>",
        "expect ¶<sequence> ¶on ¶g ¶fails",
        "<rule>",
        "<rule>",
        "dpo ¶<rule>",
    ]),
    ("rule", &["rule ¶<word>¶{§lhs¶<pattern>§<unless><middle>rhs¶<block>§}"]),
    ("unless", &["", "unless¶<pattern>§"]),
    ("middle", &["", "keep¶<block>§", "clone¶{§a<marks>¶=>¶c·*·2·<end>§b+¶=>¶c§}§"]),
    ("pattern", &["<block>", "<block>¶where ¶<expr> "]),
    ("block", &["{§}", "{§<chain>§}", "{§<chain>·<end>§<chain>§}"]),
    ("end", &[";", ",", "\n"]),
    ("chain", &["<node>", "<node>¶<arrow>¶<chain>"]),
    ("node", &["<name><marks>", "<name><marks>·:·<label>", "<name><marks>·=¶<node>"]),
    ("name", &["a", "<word>", "7", "\"; //\"", "a.1", "b.left"]),
    ("word", &["a", "Γ", "n'", "rule", "lhs", "not", "e", "a_long_name"]),
    ("marks", &["", "", "+", "-", "+-", "-+", "±"]),
    ("arrow", &["->", "-<word>->", "-3->", "-(¶<expr>¶)->", "-[¶e¶]->", "-[¶e¶=¶f¶:¶<label>¶]->"]),
    ("label", &[
        "<word>", "1", "-2", "1e-3", "?x", "_", "( )", "\"/* 😀\"", "(¶<expr>¶)",
        "f(¶<expr>¶,¶<expr>¶)", "not(¶<expr>¶)", "@abs(¶<expr>¶)",
    ]),
    ("expr", &["<label>", "<label>", "-¶<expr>", "not ¶<expr>", "<label>¶<infix>¶<expr>"]),
    ("infix", &["+", "-", "++", "*", "/ ", "%", "==", "!=", "≤", ">", " and ", " or "]),
    ("sequence", &["<choice>", "<choice>·;§<sequence>", "<choice>·\n§<sequence>"]),
    ("choice", &[
        "<step>", "<step>", "<step>¶|¶<choice>", "try ¶<choice>",
        "if ¶<choice> ¶then ¶<choice> ¶else ¶<choice>",
    ]),
    ("step", &["a", "skip", "fail", "b·!", "c·^·3·!", "(§<sequence>§)·!"]),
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
