"""The example networks, as data files."""
