"""The sparse tangent matrix, and the solution of its equations."""
