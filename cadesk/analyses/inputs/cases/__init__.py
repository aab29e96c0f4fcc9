"""What the methods for a table of cases by variables share."""
