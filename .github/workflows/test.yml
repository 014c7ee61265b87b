name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        deno: [2.9.6, v2.x]
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: ${{ matrix.deno }}
      - name: Start PostgreSQL
        run: |
          compgen -G '/usr/lib/postgresql/*/bin/initdb' || { sudo apt-get update && sudo apt-get install -y postgresql; }
          url=$(scripts/postgres.sh start "$RUNNER_TEMP/postgres")
          echo "PENSTOCK_TEST_POSTGRES=$url" >>"$GITHUB_ENV"
      - run: deno task test
      - if: matrix.deno == '2.9.6'
        run: deno task check && deno task test:portable
        env:
          CHROMIUM: google-chrome

  # Many tests need Linux's shell tools, devices or signals. These run the portable modules, the samples in the comments
  # of file/, and the tests of it that suit any system.
  other-systems:
    runs-on: ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno test -A --doc --parallel option predicate either function
      - run: deno test -A --doc --parallel "--ignore=file/*_test.ts" file
      - run: deno test -A file/any_system_test.ts file/locked_test.ts
