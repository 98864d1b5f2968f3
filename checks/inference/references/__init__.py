"""For each kind of quantity, what an equation of that kind should say: its references, derived from the model."""
