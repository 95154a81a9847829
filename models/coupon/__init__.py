"""Simulated coupon tests, and their fit to a record."""
