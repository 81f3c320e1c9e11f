"""`python -m proofs_check` is `proofs-check`."""

from proofs_check.cli import main

if __name__ == "__main__":
    main()
