"""The ways in which a joint fails, in a form that each standard fills with its own formulas."""
