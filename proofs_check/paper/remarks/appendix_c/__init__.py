"""The two-step illustration of Appendix C."""
