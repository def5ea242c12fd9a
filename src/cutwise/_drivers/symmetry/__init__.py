"""Searching only one of each set of assignments that a symmetry makes alike."""
