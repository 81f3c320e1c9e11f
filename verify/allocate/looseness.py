"""How often the bound t* for fully effective treatments says nothing, because t* >= T."""

from dataclasses import dataclass
from itertools import product

from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model
from verify.trusted.model.setting import parse_model

GRID = {
    "T": ("4", "6", "8", "10", "15", "20", "30", "50", "100"),
    "G": ("0", "1", "2", "5", "10", "20", "50"),
    "gamma": ("1.1", "1.5", "2", "3", "5", "10"),
    "B": ("0.001", "0.01", "0.05", "0.1", "0.5", "0.9"),
}


@dataclass(frozen=True)
class SilentShare:
    silent: int
    settings: int

    def __str__(self) -> str:
        grid = "; ".join(f"{name} in {{{', '.join(values)}}}" for name, values in GRID.items())
        share = self.silent / self.settings
        return f"t* >= T in {self.silent:,} of {self.settings:,} settings ({share:.0%}): {grid}"


def silent_share() -> SilentShare:
    """Each comparison is decided rigorously, from the model's definition of t*."""
    setting, formula = parse_model(Model()), parse("tstar(G, gamma) >= T")
    points = [dict(zip(GRID, values, strict=True)) for values in product(*GRID.values())]
    return SilentShare(sum(Evaluator(setting, point).truth(formula) for point in points), len(points))
