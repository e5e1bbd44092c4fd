"""The parts of scripts/bundle.py. They run in an environment that has PyInstaller."""
