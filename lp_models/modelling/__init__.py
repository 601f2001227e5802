"""The public face of the engine: a user's own program, written with operators and keyed by her own objects."""
