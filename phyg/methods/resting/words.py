"""The names of a resting sensor's errors, and of where their sizes come from."""

from phyg.sentences import phrase

SENSOR_COMPONENTS = {
    "repeatability": phrase("repeatability"),
    "drift": phrase("drift"),
    "resolution": phrase("resolution"),
    "offset": phrase("offset"),
    "gain": phrase("gain"),
    "calibration_drift": phrase("later drift"),
}
ORIGINS = {
    "iphone": phrase("the default for an uncalibrated iPhone"),
    "any_phone": phrase("the default for an uncalibrated phone"),
    "user": phrase("as given"),
    "calibration": phrase("from the covariance of the calibration"),
}
