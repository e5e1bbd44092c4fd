"""What every method has in common: its record, its result, and the comparison with local g."""
