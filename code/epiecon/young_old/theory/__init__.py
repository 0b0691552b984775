"""The young and the old in SymPy, and the claims of Chapters 15 and 16."""
