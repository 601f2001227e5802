"""The packings of a family that is known only through a user's functions."""
