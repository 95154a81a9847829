"""Matplotlib pictures: curves, studies, coupons and the drawing of a joint."""
