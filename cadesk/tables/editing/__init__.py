"""Changes to a table. Each takes a table and returns a new one."""
