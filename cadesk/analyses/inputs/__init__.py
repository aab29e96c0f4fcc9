"""From a table to what a method analyses: counts, or cases by variables."""
