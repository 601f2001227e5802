"""The ``parapack`` command."""
