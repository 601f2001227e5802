"""The nested formats: GraphML, GEXF and GML."""
