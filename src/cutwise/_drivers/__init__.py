"""Plain Python that steers the engine between its slices of work."""
