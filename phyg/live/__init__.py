"""One live measurement, which the terminal, the app and the class share."""
