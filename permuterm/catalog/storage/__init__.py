"""The stored format: a manifest, and one Parquet segment for each import."""
