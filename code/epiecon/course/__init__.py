"""Notebooks for students: problem sets, and the cell that installs the package."""
