"""Results on data as text, JSON, CSV, LaTeX and plots: estimates, simulation studies and tests."""
