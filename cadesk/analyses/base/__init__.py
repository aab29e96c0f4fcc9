"""How a method is declared, and the options and citations that methods share."""
