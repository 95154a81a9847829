"""A meshed joint as an input deck for CalculiX or Abaqus."""
