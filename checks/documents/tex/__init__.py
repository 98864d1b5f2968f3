"""The reader of LaTeX documents."""
