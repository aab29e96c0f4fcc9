"""How sure a result is: tests, random tables and the bootstrap."""
