"""What the rules measure: distances about the holes, tearing paths and the forces in bolts."""
