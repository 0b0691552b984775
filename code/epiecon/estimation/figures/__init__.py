"""The figures of the Evidence chapters."""
