"""XML, with one module for each vocabulary."""
