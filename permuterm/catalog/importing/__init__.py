"""The steps of `add`, from records that have been read to a committed import."""
