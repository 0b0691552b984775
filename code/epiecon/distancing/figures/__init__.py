"""The figures of Chapters 12 to 14."""
