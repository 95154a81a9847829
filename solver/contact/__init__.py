"""Mortar contact with friction, and ties."""
