"""What the panes share: the document, the worker, and the solution in view."""
