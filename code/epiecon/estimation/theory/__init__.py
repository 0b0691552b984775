"""The claims of the Evidence chapters."""
