name: Book

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run
      - name: Gather the site, with its notebooks, wheel and PDF
        run: |
          cp _build/latex/book.pdf _build/html/
          # Binder builds its environment from these two files.
          (cd _build/html && ls ./notebooks/*.whl > requirements.txt && echo python-3.11 > runtime.txt)
      - uses: actions/upload-artifact@v4
        with:
          name: site
          path: _build/html

  # To a branch, because Colab and Binder open notebooks from a repository and not from a site.
  publish:
    if: github.event_name == 'push'
    needs: test
    runs-on: ubuntu-latest
    concurrency: publish
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: site
          path: _build/html
      - name: Push the site to gh-pages
        run: |
          git config user.name "github-actions[bot]"
          git config user.email "github-actions[bot]@users.noreply.github.com"
          pipx run ghp-import==2.1.0 --no-jekyll --no-history --push _build/html
