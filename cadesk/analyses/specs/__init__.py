"""From a spec as people write it to one that a method can solve."""
