"""Pictures of results: Graphviz drawings, and the HTML for notebooks."""
