"""One folder for each way of measuring g (docs/architecture.md)."""
