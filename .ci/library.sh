#!/usr/bin/env bash
# The library without the command: it needs none of the command's crates, and it runs as WebAssembly.
set -euo pipefail

crates=$(cargo tree --locked --no-default-features --edges normal --prefix none)
if grep -E '^(clap|ctrlc|rustyline|lsp-)' <<<"$crates"; then
  echo "the library alone must not depend on these" >&2
  exit 1
fi
cargo clippy --locked --no-default-features --lib -- -D warnings

# WebAssembly prints nothing, so a test that fails shows as a trap with its stack.
run='WebAssembly.instantiate(fs.readFileSync(process.argv[1])).then(it => process.exit(it.instance.exports.main(0, 0)))'
.ci/wasm-cargo test --locked --no-default-features --target wasm32-unknown-unknown --test portable \
  --config "target.wasm32-unknown-unknown.runner = ['node', '--stack-trace-limit=40', '-e', '$run']"
