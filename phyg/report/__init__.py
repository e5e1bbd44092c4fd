"""The means of showing a result: blocks, tables, figures, writers. It knows no method."""
