"""The clipping service (Garfield 1955): saved profiles, and the items that are news to each."""
