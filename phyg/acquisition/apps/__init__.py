"""From cells to a `Recording`: what each app writes, and plain tables."""
