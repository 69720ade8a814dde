"""The model of index entries that every part produces and every writer starts from."""
