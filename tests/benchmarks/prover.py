"""The share of true statements proved unaided, beside z3: python tests/benchmarks/prover.py [NAME...].

Each NAME is a file of statements/, without .txt. Every proof is replayed by the kernel. Times are of the CPU,
in one process, after the first imports. z3 gets the statements that are rational functions of real variables.
"""

import json
import operator
import re
import sys
import time
from pathlib import Path
from statistics import median

import z3

from verify import Claim, Model, ProofFailed
from verify.library.tactics import ModelLibrary
from verify.prover import prove
from verify.trusted.kernel.definedness import sequent
from verify.trusted.kernel.replay import Replay
from verify.trusted.model.problem import elaborate

FOLDER = Path(__file__).parent / "statements"
Z3_SECONDS = 5
OPERATORS = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "neg": operator.neg,
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "==": operator.eq,
    "!=": operator.ne, "and": z3.And, "or": z3.Or, "not": z3.Not, "implies": z3.Implies,
}  # fmt: skip


def claim(line):
    """From "conclusion; hypothesis; ...". A part such as prior=beta(a, b) sets the model."""
    shows, *parts = line.split("; ")
    settings = [part for part in parts if re.match(r"(prior|signal|utility|observations|survival)=", part)]
    return Claim(
        "statement",
        shows,
        [part for part in parts if part not in settings],
        Model(**dict(part.split("=", 1) for part in settings)),
        integers=[name for name in "ijmn" if re.search(rf"\b{name}\b(?!\()", line)],
        functions=[f"{name}(x)" for name in "fg" if re.search(rf"\b{name}\(", line)],
    )


def sections(path):
    found = {}
    for line in path.read_text().splitlines():
        if line.startswith("["):
            current = found.setdefault(line.strip("[]"), [])
        elif line and not line.startswith("#"):
            current.append(line)
    return found


def ours(stated):
    start = time.process_time()
    try:
        proof = prove(stated, library=ModelLibrary(stated.id)).proof
    except ProofFailed:
        return False, time.process_time() - start
    seconds = time.process_time() - start
    theorem, asked = Replay(json.loads(json.dumps(proof))).conclusion, sequent(elaborate(stated.statement))
    assert theorem.formula == asked.goal and theorem.assumptions <= set(asked.hypotheses), stated.shows
    return True, seconds


def to_z3(term):
    if term.op in ("num", "var"):
        return z3.Real(term.name) if term.op == "var" else z3.RealVal(str(term.value))
    if term.op == "^" and term.args[1].op == "num" and term.args[1].value.denominator == 1:
        return to_z3(term.args[0]) ** int(term.args[1].value)
    return OPERATORS[term.op](*map(to_z3, term.args))


def peer(stated):
    """None for a statement outside z3's theory."""
    problem, start = elaborate(stated.statement), time.process_time()
    try:
        formulas = [*map(to_z3, problem.hypotheses), z3.Not(to_z3(problem.conclusion))]
    except KeyError:
        return None
    solver = z3.SolverFor("QF_NRA")
    solver.set(timeout=Z3_SECONDS * 1000)
    solver.add(*formulas)
    return solver.check() == z3.unsat, time.process_time() - start


def summary(results):
    proved, times = zip(*results, strict=True)
    return f"{sum(proved)} of {len(proved)}, median {median(times) * 1000:.0f} ms, longest {max(times):.1f} s"


def main(names):
    for warm_up in ("x^4 + y^4 + z^4 >= x*y*z*(x + y + z)", "x^4 + 1 >= 2*x^2", "mu(t + 1, k) <= mu(t, k)"):
        ours(claim(warm_up)), peer(claim(warm_up))
    for path in [FOLDER / f"{name}.txt" for name in names] or sorted(FOLDER.glob("*.txt")):
        everything, shared = [], []
        for title, lines in sections(path).items():
            results = [ours(claim(line)) for line in lines]
            print(f"{path.stem}, {title}: {summary(results)}", flush=True)
            for line, result in zip(lines, results, strict=True):
                if not result[0]:
                    print(f"    open after {result[1]:.1f} s: {line}")
                if (other := peer(claim(line))) is not None:
                    shared.append((result, other))
            everything += results
        print(f"{path.stem}: {summary(everything)}")
        if shared:
            own, other = zip(*shared, strict=True)
            ratio = median(seconds for _, seconds in own) / median(seconds for _, seconds in other)
            print(f"    polynomial goals: {summary(own)}\n    z3: {summary(other)}")
            print(f"    ratio of medians: {ratio:.1f}")


if __name__ == "__main__":
    main(sys.argv[1:])
