#!/usr/bin/env bash
# Builds the playground, lints it, and drives it in Chromium.
set -euo pipefail
cd "$(dirname "$0")/../playground"

../.ci/need chromium chromium fonts-liberation
npm ci --silent --no-audit --no-fund
npm run --silent lint
npm run --silent build
npm test --silent
