"""One server core, and on it the app, the class and the page of `phyg live --web`."""
