"""Branch and bound on the LP relaxation, with learning. HiGHS solves the LPs, and only hints."""
