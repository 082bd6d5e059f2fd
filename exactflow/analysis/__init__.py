"""What can be learned from a proof beyond its status."""
