#!/usr/bin/env bash
# The formatter, the language server and the highlighters, against editors' own code.
# Run from the repository's root, with $PSQ set to a built binary.
set -euo pipefail

PSQ=$(realpath "$PSQ")
export PSQ

.ci/need nvim neovim
.ci/need npm npm

"$PSQ" fmt --check examples

# Neovim's log and state go to a folder of their own.
state=$(mktemp -d)
trap 'rm -rf "$state"' EXIT
XDG_CACHE_HOME=$state XDG_STATE_HOME=$state XDG_DATA_HOME=$state \
  timeout 300 nvim --headless --clean -n --cmd 'set runtimepath^=editors/vim' -c 'luafile editors/vim/test/neovim.lua' </dev/null

cd editors/vscode
npm ls --silent >/dev/null || npm install --no-audit --no-fund
node --check extension.js
npm test
