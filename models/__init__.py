"""From a case to a solver model, and from the solver's increments to a joint's forces."""
