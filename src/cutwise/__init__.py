"""Cutwise: an exact pseudo-Boolean solver that learns by cutting planes."""
