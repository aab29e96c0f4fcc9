"""Tables of counts and abundances: the variants of correspondence analysis."""
