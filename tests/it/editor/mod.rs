//! `psq fmt` and `psq lsp`.

mod fmt;
mod lsp;
