"""Plain bibliographies, in Word or text: lists of references that people wrote to be read."""
