"""What every other layer shares: the problem, the options and the errors."""
