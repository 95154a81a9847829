"""What is read from a solver's increments: forces, the failure mode and warnings."""
