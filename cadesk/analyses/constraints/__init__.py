"""Internal. The constraint vocabulary, built on categories so that any method can use it."""
