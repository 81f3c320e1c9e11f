"""`proofs-check maximize`."""

from proofs_check.commands.exploring import extreme_command

command = extreme_command("maximize", "Find an expression's greatest value, and prove an upper bound.")
