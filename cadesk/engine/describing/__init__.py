"""What is done with a solution's points: clusters, their profiles, and shapes for figures."""
