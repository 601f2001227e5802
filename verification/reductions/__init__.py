"""The reductions of §7, each of which answers one problem by means of another."""
