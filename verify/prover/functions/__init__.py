"""What is known of each kind of atom: powers, ln and exp, integrals and moments."""
