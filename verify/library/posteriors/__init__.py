"""How posterior means and expected utilities differ between cells."""
