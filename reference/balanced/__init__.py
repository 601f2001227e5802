"""Balanced 1-packings (§8): packings of total weight 1 whose edge loads have the least spread."""
