"""How sure a correspondence analysis is: its tests and confidence regions."""
