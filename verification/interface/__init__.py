"""What every problem offers to the layers above, and how a refusal reaches a caller."""
