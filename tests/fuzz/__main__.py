"""Try to get a wrong verdict: `python -m tests.fuzz --minutes 60 --seed 1`. Exits 1 if anything is found."""

import argparse
import json
import sys
from collections import Counter, defaultdict
from time import process_time

from .running import TARGETS, run_case, shrunk


def _cases(options, spent, seen):
    """Each goes to the target that is furthest behind its share of the time."""
    yield from options.case
    while not options.case and sum(spent.values()) < 60 * options.minutes:
        target = min(options.target or TARGETS, key=lambda name: spent[name] / TARGETS[name].share)
        yield f"{target}/{options.seed}/{seen[target]['cases']}"


def _key(find):
    """A crash is reported once for each place."""
    return find.complaint.split()[0] if find.is_crash else find.case


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.fuzz", description=__doc__)
    parser.add_argument("--minutes", type=float, default=10, help="CPU time to spend")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--target", action="append", choices=TARGETS, help="only this one; may be repeated")
    parser.add_argument("--case", action="append", default=[], help="run one again, such as kernel/0/17")
    options = parser.parse_args()
    sys.set_int_max_str_digits(0)
    spent, seen, finds = defaultdict(float), defaultdict(Counter), set()
    try:
        for case in _cases(options, spent, seen):
            target, start = case.partition("/")[0], process_time()
            if (find := run_case(case, seen[target])) and (key := _key(find)) not in finds:
                finds.add(key)
                find = shrunk(find)
                inputs = {
                    name: value for name, value in (find.drawn or {}).items() if name.startswith("statement")
                }
                print(f"FOUND {case}: {find.complaint}\n  {json.dumps(inputs)}", flush=True)
            spent[target] += process_time() - start
    except KeyboardInterrupt:
        print("interrupted")
    for target, counts in seen.items():
        details = "; ".join(f"{name}: {count}" for name, count in sorted(counts.items()) if name != "cases")
        print(f"{target}: {counts['cases']} cases in {spent[target]:.0f} s ({details})")
    print(f"seed {options.seed}: {len(finds)} found in {sum(spent.values()) / 60:.1f} minutes of CPU time")
    return int(bool(finds))


if __name__ == "__main__":
    sys.exit(main())
