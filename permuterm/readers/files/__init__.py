"""Opening input files: unpacking archives, decoding text, and reporting on each record."""
