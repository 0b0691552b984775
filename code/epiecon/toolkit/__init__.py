"""Small examples for the mathematical toolkit."""
