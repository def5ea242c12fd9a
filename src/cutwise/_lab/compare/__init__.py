"""Running contenders over instances, and reporting how they did."""
