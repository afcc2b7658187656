#!/usr/bin/env bash
# The formatter, the language server and the highlighters, against editors' own code.
# Run from the repository's root, with $PSQ set to a built binary.
set -euo pipefail

PSQ=$(realpath "$PSQ")
export PSQ

missing=()
command -v nvim >/dev/null || missing+=(neovim)
command -v npm >/dev/null || missing+=(npm)
if ((${#missing[@]})); then
  sudo=$( ((EUID == 0)) || echo sudo)
  $sudo apt-get update -qq
  $sudo apt-get install -qq -y --no-install-recommends "${missing[@]}"
fi

"$PSQ" fmt --check examples

# Neovim's log and state go to a folder of their own.
state=$(mktemp -d)
trap 'rm -rf "$state"' EXIT
XDG_CACHE_HOME=$state XDG_STATE_HOME=$state XDG_DATA_HOME=$state \
  timeout 120 nvim --headless --clean -n --cmd 'set runtimepath^=editors/vim' -c 'luafile editors/vim/test/neovim.lua' </dev/null

cd editors/vscode
npm ls --silent >/dev/null || npm install --no-audit --no-fund
node --check extension.js
npm test
