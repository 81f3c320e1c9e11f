"""The model: priors, signals, utilities and the quantities defined from them."""
