"""Finding the records that describe one item, and merging them."""
