name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  systems:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, python: "3.10", rust: "1.91" }
          - { os: ubuntu-24.04-arm, python: "3.13", rust: stable }
          - { os: macos-15, python: "3.13", rust: stable }
          - { os: windows-2025, python: "3.13", rust: stable }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: rustup default ${{ matrix.rust }}
      - run: cargo test --locked
      - run: python -m pip install --upgrade pip
      - run: python -m pip install --group dev .
      - run: python -m pytest
