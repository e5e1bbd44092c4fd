"""What the methods that read a resting accelerometer share: rests, poses and sensor errors."""
