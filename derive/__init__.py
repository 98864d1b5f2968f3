"""Models to SymPy expressions. No files, no LaTeX input, no printing."""
