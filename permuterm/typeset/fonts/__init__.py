"""Finding fonts, and measuring and shaping text in them."""
