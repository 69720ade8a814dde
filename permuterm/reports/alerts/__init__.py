"""The clipping service (Garfield 1955): saved profiles, and the new items that meet each."""
