"""`phyg app`: one person's measurements, on a page."""
