"""Any other lab data: `phyg stats`, `fit` and `budget`, with formulas and units."""
