"""Local search: screening candidates within a budget of work, and moving from one to a better one."""
