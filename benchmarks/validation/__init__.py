"""Accuracy against published tests and simulations."""
