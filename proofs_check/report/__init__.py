"""The audit for a reader: terminal, JSON, HTML, Markdown, LaTeX and figures."""
