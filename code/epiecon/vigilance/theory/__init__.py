"""The vigilance game in SymPy, and the claims of Chapters 2 to 7."""
