"""All the mathematics: arrays in, frozen arrays out, with numpy and scipy only.

Docstrings give shapes in brackets. A table has I rows and J columns; n cases answer Q variables with K
categories in all; k axes are kept; S tables are drawn at once. P is the table as shares of its total, r and c
are its row and column masses, and Z = Dr^-½ (P − rc′) Dc^-½.

Equation numbers are those of these sources:

- Böckenholt & Takane (1994). Linear constraints in correspondence analysis.
- Borg & Groenen (2005). Modern Multidimensional Scaling, chapter 24.
- De Leeuw & Van der Heijden (1988). Correspondence analysis of incomplete contingency tables.
- Goldstein (1987). The choice of constraints in correspondence analysis.
- Van Buuren & De Leeuw (1992). Equality constraints in multiple correspondence analysis.
"""
