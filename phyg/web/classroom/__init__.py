"""`phyg class`."""
