"""The problems, the one internal network that they reduce to, and proofs."""
