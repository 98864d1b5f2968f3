"""The outline of a paper: its equations, names and models, from syntax and words alone. It is cheap to build."""
