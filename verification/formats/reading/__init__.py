"""What all readers share: unpacking, telling the format, and turning a listing into a graph."""
