"""`proofs-check minimize`."""

from proofs_check.commands.exploring import extreme_command

command = extreme_command("minimize", "Find an expression's least value, and prove a lower bound.")
