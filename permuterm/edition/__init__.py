"""A period and settings in, a published folder of volumes out."""
