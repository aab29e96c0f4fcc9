"""Tables to which a respondent can add more than once: of ticks, stacked variables, sums and ratings."""
