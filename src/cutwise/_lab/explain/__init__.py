"""Conflict analyses for people to read: as text, or as a page with the implication graph."""
