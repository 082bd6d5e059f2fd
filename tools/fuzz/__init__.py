"""Fuzzing the parsers with atheris. See docs/fuzzing.md."""
