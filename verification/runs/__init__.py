"""Running many instances: cases, watched workers, the journal and the report."""
