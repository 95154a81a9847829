"""The result folder: writing it, reading it, and what is read from its curves."""
