"""Principal components of variables with measurement levels, alone or in sets (Gifi, 1990).

Q variables take K columns: one for a numeric variable, and one for each category of any other. A vector (K,)
holds scores times the root of each column's mass, which is its share of the cases, or 1 for a number. After
one pass over the cases, everything works on the covariances (K, K) of those columns.
"""
