"""Searching the option table for what suits a set of instances."""
