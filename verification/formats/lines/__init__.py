"""The formats with one record on each line."""
