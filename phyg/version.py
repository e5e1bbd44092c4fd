"""The version of phyg, apart so that every layer can name it."""

__version__ = "0.3.0"
