"""All-hexahedral meshes: dimensions in, arrays and named surfaces out. Units: mm."""
