"""What the methods that time a motion share: from repeated trials to a line, and to g."""
