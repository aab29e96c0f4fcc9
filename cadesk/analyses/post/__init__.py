"""What is done with any solution afterwards."""
