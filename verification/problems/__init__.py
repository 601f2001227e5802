"""One adapter per problem, which ties its algorithm, twins, checker and generator together."""
