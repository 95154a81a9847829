"""What follows a simulation: the result folder, its curves, comparisons and pictures."""
