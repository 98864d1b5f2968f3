"""The reader of Markdown, Quarto, R Markdown and OCR text."""
