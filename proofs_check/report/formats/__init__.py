"""Blocks as Markdown, LaTeX or HTML. Every plain string is text, and is escaped."""
