"""Building an edition: compiling, composing, planning volumes, writing and publishing."""
