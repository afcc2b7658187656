#!/usr/bin/env bash
# Installs psq from its package and from a git URL, and uses each copy outside the checkout.
set -euo pipefail
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# One target folder lets the second build reuse the dependencies of the first; --debug saves minutes.
# The dependencies that the tests have compiled serve here too.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}

rm -f "$CARGO_TARGET_DIR"/package/psq-*.crate
cargo package --locked --allow-dirty --no-verify
tar -xzf "$CARGO_TARGET_DIR"/package/psq-*.crate -C "$scratch"
cargo install --locked --debug --path "$scratch"/psq-*/ --root "$scratch/from-package"
rm -r "$scratch"/psq-*/
cargo install --locked --debug --git "file://$root" --rev "$(git rev-parse HEAD)" --root "$scratch/from-git" psq

cd "$scratch"
for psq in from-package/bin/psq from-git/bin/psq; do
  for name in $($psq examples -q | cut -d' ' -f1); do
    $psq examples "$name" > "$name.psq"
  done
  $psq test -q .
  $psq run -q if_then_else.psq | grep -F 'root -arg-> m'
  $psq run -q if_then_else.psq --to html | grep -c '</html>'
done
