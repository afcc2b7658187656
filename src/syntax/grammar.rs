//! The parser that pest makes of `grammar/psq.pest`.

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/psq.pest"]
pub struct Grammar;

/// The word that a `kw_` rule reads.
pub fn keyword(rule: Rule) -> Option<String> {
    format!("{rule:?}").strip_prefix("kw_").map(str::to_owned)
}
