"""Making the table to be analysed: reshaping, cross-tabulating, filtering and comparing waves."""
