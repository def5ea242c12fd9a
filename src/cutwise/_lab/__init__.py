"""Tools for studying the solver: generators, explanations, comparisons and tuning."""
