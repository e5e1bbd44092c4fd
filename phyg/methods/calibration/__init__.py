"""The offsets and gains of one phone. Empty, so that `analyze` starts without the fit."""
