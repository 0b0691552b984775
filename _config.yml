title: The Economics of Contagion
author: The Economics of Contagion contributors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [_build, ".*", "**/.*", venv, node_modules, code, data, tests, benchmarks, docs]

# epiecon.book executes every page, with a cache that also knows the package and the data.
execute:
  execute_notebooks: "off"

html:
  extra_footer: Text under CC BY 4.0, code under the MIT license. Each data set keeps its own.

latex:
  latex_documents:
    targetname: book.tex

sphinx:
  config:
    # Where the book is published. Notebooks install the package from here, and link back to it.
    epiecon_site_url: ""
    epiecon_repository_url: ""

    # A full list, to leave out sphinx_thebe, which throws on every page.
    extensions:
      - sphinx_togglebutton
      - sphinx_copybutton
      - myst_nb
      - jupyter_book
      - sphinx_comments
      - sphinx_external_toc
      - sphinx_design
      - sphinx_book_theme
      - sphinxcontrib.bibtex
      - sphinx.ext.autodoc
      - sphinx_proof
      - sphinx_exercise
      - sphinx-mathjax-offline
      - epiecon.book
    language: en
    nb_custom_formats:
      .md: [epiecon.book.pages.read, {}]
    nb_render_markdown_format: myst
    nb_output_stderr: error
    nb_merge_streams: true
    nb_ipywidgets_js: {}
    myst_enable_extensions: [colon_fence, dollarmath, deflist]
    bibtex_reference_style: author_year
    bibtex_default_style: plain
    default_role: literal
    autodoc_member_order: bysource
    autodoc_typehints: none
    toc_object_entries: false
    numfig_format: {figure: Figure %s, table: Table %s}
    togglebutton_open_on_print: false  # A solution prints only if the reader has opened it.
    html_show_sourcelink: false
    html_context: {default_mode: auto}
    html_theme_options:
      navbar_persistent: []  # Without this the phone menu does not open.
      use_download_button: true
      home_page_in_toc: true
    latex_use_xindy: false
    latex_additional_files: [chapters/_latex/bbm.sty, chapters/_latex/book.sty]
    latex_elements:
      preamble: \usepackage{book}
      figure_align: H  # Each figure stays between its question and its lesson.
