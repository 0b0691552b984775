"""The figures of Chapters 8, 9 and 18."""
