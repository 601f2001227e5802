"""Edge lists, node lists and matrices in rows and columns: CSV, TSV and workbooks."""
