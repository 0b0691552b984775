"""The cutoff game in SymPy, and the claims of Chapters 10 and 11."""
