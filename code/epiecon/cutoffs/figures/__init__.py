"""The figures of Chapters 10 and 11."""
