"""The figures of Chapters 2 to 7."""
