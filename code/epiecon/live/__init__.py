"""Python in the page: running a reader's cells, and judging her answers.

Everything here is importable in the browser, and so needs at most NumPy and SymPy. `static/` holds
the page's side of it.
"""
