"""What phyg itself saved earlier: results, and the index of a class."""
