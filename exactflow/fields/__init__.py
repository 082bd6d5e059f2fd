"""Exact numbers: their arithmetic, and the way in and out."""
