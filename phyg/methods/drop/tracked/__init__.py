"""A fall as position against time, from a video or a motion sensor."""
