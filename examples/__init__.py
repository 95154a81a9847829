"""The case files of the gallery, which the workbench offers to start from."""
