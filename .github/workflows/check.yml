name: Check

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

concurrency:
  group: check-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  check:
    name: ${{ matrix.name }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - name: lint
            command: scripts/lint
          # The log ends with what was skipped: the editors, and the tests of data that has no script.
          - name: test
            command: tests/get-suites && tests/run
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    env:
      # The oldest that is supported, as in Cargo.toml. A new release of clippy then fails no pull request.
      RUSTUP_TOOLCHAIN: "1.95"
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/cache@v4
        with:
          path: |
            ~/.cache/rdf-lsp-tools/tree-sitter
            ~/.cargo/registry
            target
            tests/downloads
          key: ${{ matrix.name }}-${{ env.RUSTUP_TOOLCHAIN }}-${{ hashFiles('Cargo.lock', 'grammars/check', 'tests/suites.txt') }}
          restore-keys: ${{ matrix.name }}-${{ env.RUSTUP_TOOLCHAIN }}-
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component clippy,rustfmt
      - run: sudo apt-get update -qq && sudo apt-get install -y -qq --no-install-recommends eye openssl
      - run: tests/oracles/install
      - run: ${{ matrix.command }}
