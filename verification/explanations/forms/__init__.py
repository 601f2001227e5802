"""Each pair of programs in its general form, with sums and quantifiers."""
