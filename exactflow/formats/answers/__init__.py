"""Other solvers' outputs, read into one form."""
