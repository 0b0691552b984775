"""The incidence regression by least squares, with its interval. It needs only NumPy."""
