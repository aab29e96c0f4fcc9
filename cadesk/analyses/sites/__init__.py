"""What any method can do for rows that are sites: test and choose covariates, and overlay variables."""
