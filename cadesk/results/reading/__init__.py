"""A result in plain words, each sentence with the points and the table that it rests on."""
