"""The list of a figure's layers, and the form that styles one of them."""
