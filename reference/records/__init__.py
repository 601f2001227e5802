"""Plain records: exact numbers, instances, results and errors. All that twins and checkers may import."""
