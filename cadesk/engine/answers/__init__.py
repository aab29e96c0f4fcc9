"""Cases by variables with categories: multiple correspondence analysis and optimal scaling."""
