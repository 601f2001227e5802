"""Check 6: values of tiny instances by exhaustive enumeration."""
