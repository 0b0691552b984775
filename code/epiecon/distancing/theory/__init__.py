"""The model of Craig et al. in SymPy, and the claims of Chapters 12 to 14."""
