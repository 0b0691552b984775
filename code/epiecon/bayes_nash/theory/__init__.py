"""The Bayes–Nash game in SymPy, and the claims of Chapters 8, 9 and 18."""
