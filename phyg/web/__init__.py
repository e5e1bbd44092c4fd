"""One server core, and on it the class and the page of `phyg live --web`."""
