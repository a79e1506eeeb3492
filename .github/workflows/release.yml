# Builds the binaries, the wheels and the site for a tag, and keeps them as the run's artifacts.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  binaries:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, target: x86_64-unknown-linux-gnu }
          - { os: windows-latest, target: x86_64-pc-windows-msvc }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: macos-latest, target: x86_64-apple-darwin }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: cargo test --locked
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: auto
          args: --release --out dist
      # A wheel is a zip file, with the binary in it.
      - run: python -m zipfile -e dist/*.whl wheel && mkdir out && cp dist/*.whl wheel/*.data/scripts/* out
        shell: bash
      - uses: actions/upload-artifact@v4
        with:
          name: substep-${{ matrix.target }}
          path: out

  site:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup target add wasm32-unknown-unknown
      - run: npm --prefix web ci && npm --prefix web run build
      - uses: actions/upload-artifact@v4
        with:
          name: substep-site
          path: web/dist
