"""Two-way tables of counts: which cells take part, and the settings that say so."""
