"""The paper's results and remarks, one module each."""
