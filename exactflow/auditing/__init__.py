"""Judging other solvers: audits, stress runs and shrinking."""
