#!/usr/bin/env bash
# Builds the playground, lints it, and drives it in Chromium.
set -euo pipefail
cd "$(dirname "$0")/../playground"

if ! command -v chromium >/dev/null; then
  apt-get update -qq
  apt-get install -y -qq chromium fonts-liberation
fi
npm ci --silent --no-audit --no-fund
npm run --silent lint
npm run --silent build
npm test --silent
