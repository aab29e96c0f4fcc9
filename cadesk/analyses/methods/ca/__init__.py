"""Internal. Correspondence analysis: free, constrained, and of incomplete tables."""
