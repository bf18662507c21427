name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  ci:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's packages. On Ubuntu, chromium is only a wrapper around a snap.
    container:
      image: python:3.11-bookworm
      options: --init # It reaps the processes that the tests of crashes leave without a parent.
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # A test installs the package from this clone.
          persist-credentials: false
      - name: Let git read the clone, which another user owns
        run: git config --global --add safe.directory "*"
      - run: .ci/run
