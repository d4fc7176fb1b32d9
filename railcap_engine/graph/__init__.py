"""The train graph: the checker, the builder, the indicators and edits by hand."""
