#!/bin/bash
# Has real viewers read the pictures: Chromium the run page and the SVG, Graphviz the DOT.
# Run from the root of the repository, with PSQ set to a built psq.
set -euo pipefail
: "${PSQ:?set PSQ to a built psq}"

.ci/need chromium chromium fonts-liberation
.ci/need dot graphviz
tools=$PWD/target/draw-tools
if [ ! -d "$tools/node_modules/playwright-core" ]; then
  npm install --silent --no-save --no-audit --no-fund --prefix "$tools" playwright-core@1
fi

CHROMIUM=$(command -v chromium) NODE_PATH=$tools/node_modules node --test-reporter=spec .ci/draw/viewers.js
