"""Maximum flow. Each `solve` takes a network with any bounds, a source and a sink."""
