"""What joins an LP with an algorithm: the reductions of §7, and explicit packings from edge vectors."""
