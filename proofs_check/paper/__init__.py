"""The paper's results, each under its number, and its unnumbered claims under remarks/.

A short result is one file. A folder has those of these files that its result needs:

    statement.py      the result as printed, with the reading that we audit
    readings.py       other readings, and special cases
    repair.py         what is true in place of a faulty statement
    notes.py          what an erratum says of it: amendments, caveats, and how to tell its fault
    our_proof.py      our proofs of those three, which cite verify.library for general mathematics
    printed_proof.py  the steps of the paper's own proof, each a claim, and its displayed formulas
    step_proofs.py    our proofs of those steps, where they are too long to stand beside them

slips.py lists the typos, and dynamics.py says how each result is carried to another model.
"""
