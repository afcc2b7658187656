//! The lsp module.
