"""Plain records: exact numbers, instances, results and errors. All that twins and enumeration may import."""
