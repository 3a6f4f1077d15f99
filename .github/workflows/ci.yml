name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          # The compatibility checks read the last release from the history.
          fetch-depth: 0
      - run: rustup update stable
      - run: .ci/run
        env:
          CHROMIUM: google-chrome
