"""The tables by which components and their variables are judged."""
