"""Random statements, as text, and random cases of them.

Names are few and clash with the model's own, parts recur in inner scopes, and most statements are a law of
mathematics or of the model with random parts put in: those are true but for a side condition.
"""

import re

from .oracle.trees import COMPARISONS, TOKEN

NUMBERS = (
    "0",
    "0",
    "1",
    "1",
    "1",
    "2",
    "2",
    "3",
    "1/2",
    "1/2",
    "1/3",
    "3/2",
    "1/10",
    "-1",
    "-1",
    "-2",
    "-1/2",
)
RANGES = (
    "[0, 1]", "[0, 1]", "[-1, 1]", "[1/10, 1/2]", "[-5, 10^6]", "[-3, 2*10^6]", "[<a>, <a>]", "[0, <a>]",
    "[<a>, 2]", "[1, 0]",
)  # fmt: skip
OPERATIONS = (
    *["(<e> + <e>)", "(<e> - <e>)", "<e>*<e>"] * 4, "<e>/<e>", "<e>/<e>", "(-<e>)", "<e>^2", "<e>^2", "<e>^3",
    "<e>^<a>", "abs(<e>)", "min(<e>, <e>)", "max(<e>, <e>)", "if(<f>, <e>, <e>)", "sqrt(<e>)", "ln(<e>)",
    "exp(<e>)", "exp(<a>)", "floor(<e>)", "ceil(<e>)", "sign(<e>)", "(<a> + 10*pi())", "(<a> - sqrt(2))",
    "binomial(<e>, <i>)", "factorial(<i>)", "log2(<e>)", "log(<e>, <a>)", "Gamma(<a>)", "Beta(<a>, <a>)",
    "normal_cdf(<e>)", "sum(<e>, <j>, <i>, <i>)", "prod(<e>, <j>, <i>, <i>)", "integral(<e>, <x>, <a>, <a>)",
    "diff(<e>, <v>)", "diff(<e>, <x>, <a>)", "subs(<e>, <v>, <a>)",
)  # fmt: skip
QUANTITIES = (
    "n(<t>, <k>)", "n(<t>, <k>)", "mu(<t>, <k>)", "mu(<t>, <k>)", "U(<t>, <k>)", "alive(<t>)", "mean(<t>)",
    "mean(<t>)", "var(<t>)", "tail(<t>, <k>)", "treated(<t>, <k>)", "W(<t>)", "W(<t>)", "cutoff(<t>)",
    "stilde(<t>, <k>)", "s(<a>)", "s(<e>)", "u(<a>, <t>)", "E(<p>, <t>, <k>)", "h(<p>, <t>, <k>)",
    "pool(<p>, <t>)", "expect(<p>)", "best_time()", "optimum()", "risk(<t>)", "observations(<t>)",
    "survival(<a>)",
)  # fmt: skip
INTEGRANDS = ("p", "p^2", "1 - p", "<a>*p", "<e>", "1/p", "p - <a>", "s(p)")
GUARDS = ("n(<t>, <k>) > 0", "alive(<t>) > 0", "<k> <r> <t>", "<t> <r> <a>", "<Q> <r> <n>", "<a> <r> <n>")
FORMULAS = (
    *["<e> <r> <e>"] * 5, "<e> <r> 0", "<e> <r> 0", "<a> <r> <a>", "<a>*<e> <r> 0", "(<f> and <f>)",
    "(<f> or <f>)", "(<f> implies <f>)", "(not <f>)", "(<q> <x> in <R>: <f>)", "(<q> <x> in <R>: <f>)",
    "(<q> <j> in <i>..<i>: <f>)", "(<q> <x>: <f>)", "integer(<e>)", "<s>(<e>, <v>, <a>, <a>)",
)  # fmt: skip
# A capital stands for the same random expression throughout; F and G are formulas, and V is a variable.
LAWS = (
    "<A> == <A>", "0*<A> == 0", "<A>^2 >= 0", "abs(<A>) >= <A>", "<F> or not <F>", "<F> implies <F>",
    "<F> implies <A> == <A>", "<F> or <A> == <A>", "if(<F>, <A>, <C>) >= min(<A>, <C>)",
    "if(<F>, <A>^2, 0) >= 0", "<A>/<A> == 1", "<A>*(1/<C>)*<C> == <A>", "sqrt(<A>^2) == <A>",
    "sqrt(<A>)^2 == <A>", "<A>^0 == 1", "0^<A> == 0", "(<A>^<C>)^<D> == <A>^(<C>*<D>)",
    "<A>^(<C> + <D>) == <A>^<C>*<A>^<D>", "<A>^<C> <r> 0", "(<A>*<C>)^<D> == <A>^<D>*<C>^<D>",
    "ln(<A>*<C>) == ln(<A>) + ln(<C>)", "exp(ln(<A>)) == <A>", "ln(<A>) <r> <A> - 1", "exp(<A>) <r> 1 + <A>",
    "ln(<A>^<C>) == <C>*ln(<A>)", "(1 + <A>)^<C> <r> 1 + <A>*<C>", "<A> <r> <C> implies <A>*<D> <r> <C>*<D>",
    "<A> < <C> implies 1/<A> > 1/<C>", "<A> < <C> implies <D>^<A> <r> <D>^<C>",
    "<A> < <C> implies <A>^<D> <r> <C>^<D>", "floor(<A>) <r> <A>", "ceil(<A>) <r> floor(<A>) + 1",
    "integer(<A>*(<A> + 1)/2)", "<A> > 0 implies <A> >= 1", "sign(<A>)*<A> <r> 0", "log(<A>^<C>, <A>) == <C>",
    "2^log2(<A>) == <A>", "log(<A>, <C>) <r> 0", "factorial(<A> + 1) == (<A> + 1)*factorial(<A>)",
    "factorial(<A>) <r> 1", "Gamma(<A>) > 0", "Gamma(<A> + 1) == <A>*Gamma(<A>)",
    "Gamma(<A> + 1) == factorial(<A>)", "Beta(<A>, <C>) == Beta(<C>, <A>)", "Beta(<A>, 1) == 1/<A>",
    "binomial(<I>, <J>) <r> 0", "binomial(<I>, <J>) == binomial(<I>, <I> - <J>)",
    "sum(1, <V>, <I>, <J>) == <J> - <I> + 1", "sum(<A>, <V>, 1, <I>) == <I>*<A>",
    "sum(<A>^2, <V>, <I>, <J>) <r> 0",
    "sum(<A>, <V>, <I>, <J> + 1) == sum(<A>, <V>, <I>, <J>) + subs(<A>, <V>, <J> + 1)",
    "sum(<V>, <V>, 1, <I>) == <I>*(<I> + 1)/2", "prod(<A>, <V>, 1, <I>) == <A>^<I>",
    "integral(<A>^2, <V>, <C>, <D>) >= 0", "integral(<A>, <V>, 0, 1) == <A>", "diff(<A>, <V>) == 0",
    "diff(<V>*<A>, <V>) == <A>", "diff(<A>, <V>) <r> 0", "diff(<A>^2, <V>) == 2*<A>*diff(<A>, <V>)",
    "subs(<A>, <V>, <C>) == <A>", "subs(<A>, <V>, <V>) == <A>", "subs(<A>, <V>, <a>) == subs(<A>, <V>, <a>)",
    "subs(subs(<A>, <V>, <V> + 1), <V>, <V> - 1) == <A>", "subs(<A>, <V>, <V> + 1) <r> <A>",
    "subs(<A>^2, <V>, <C>) >= 0", "<s>(<A>, <V>, <a>, <a>)", "<s>(<A>, <V>, 1/10, 1)",
    "<F> implies (forall <V> in <R>: <F>)", "(exists <V> in <R>: <F>) implies <F>",
    "(forall <V> in <R>: <F>) implies <F>", "forall <V> in <R>: <A> == <A>", "exists <V> in <R>: <V> == <A>",
    "(forall x in <R>: exists y in [0, 1]: <F>) implies (exists y in [0, 1]: <F>)",
)  # fmt: skip
# L has a root that an inner scope must not mistake for one that it knows.
SCOPES = (
    "<q> x in <w>: x*<L> <r> 0 <c> (<q> y in [0, 1]: <g>*<L> <r> 0)",
    "<q> x in <w>: <q> y in [0, 1]: x*<L> <r> 0 <c> <g>*<L> <r> 0",
    "<q> x in <w>: x*<L> == 0 and (<q> y in <R>: <g>*<L> <r> 0)",
    "<q> x in <w>: <L>*<M> <r> 0 <c> (<q> y in <R>: <g>*<L> <r> <g>*<M>)",
    "<q> x in <w>: <q> y in <R>: <e>*<L> <r> 0 <c> <e>*<L> <r> 0",
    "<q> x in <w>: x*<L> <r> 0 <c> integral(<g>*abs(<L>), y, 0, 1) <r> 0",
)
MODEL_LAWS = (
    "if(<G>, <Q>, -1) >= 0", "if(<G>, -1, <Q>) >= 0", "<G> and <Q> >= 0", "not (<G> or <Q> < 0)",
    "not (<G> implies <Q> < 0)", "exists j in <i>..<i>: <G> and <Q> >= 0", "<G> implies <Q> > 5",
    "<Q> >= 0", "<Q> >= 0", "<Q> > 0", "<Q> <= 1", "<Q> < 1", "<Q> == <Q>", "<F> implies <Q> >= 0",
    "<F> or <Q> >= 0", "if(<F>, <Q>, 0) <r> 0", "if(<Q> > 0, <Z>, 0) <r> 0", "<Q> <r> <Z>", "<Q> <r> <Z>",
    "subs(<Q>, <V>, <a>) == <Q>", "subs(<Q>, <V>, <V> + 1) <r> <Q>", "subs(<Q>, <V>, <V>/2) <r> <Q>",
    "subs(<Q>, <V>, <a>) >= 0", "diff(<Q>, <V>) <r> 0", "diff(<V>*<Q>, <V>) == <Q>",
    "<s>(<Q>, <V>, <a>, <a>)", "<s>(<Q>, B, 1/10, 1)", "sum(<Q>, <V>, 1, 2) == 2*<Q>",
    "forall <V> in <R>: <Q> >= 0", "forall <V> in <i>..<i>: <Q> >= 0", "mu(<t>, <k>) <r> mu(t, k)",
    "mean(<t>) <r> mean(t)", "n(<t>, <k>) <r> n(t, k)", "sum(n(t, j), j, 0, <t>) <r> alive(t)",
    "W(<t>) <r> B", "optimum() <r> W(<t>)", "W(best_time()) <r> W(<t>)",
    "alive(t + 1) <r> alive(t)*(1 - mean(t))", "U(t, <k>) <r> u(mu(t, k), t)",
    "tail(<t>, <k>) <r> tail(t, k)", "sum(treated(t, j), j, 0, t) == min(B, alive(t))", "E(<A>, t, k) == <A>",
    "expect(<P>^2) <r> expect(<P>)^2", "mu(t, k) == (a + k)/(a + b + 2*t - 1)", "n(t, t + 1) <r> 0",
    "stilde(t, k) <r> mu(t, k)", "u(<a>, t) == 1 - (1 - <a>)^(T - t)", "risk(t) <r> 1/2", "cutoff(t) <r> t",
)  # fmt: skip
_PRIORS = (
    "uniform", "beta(1, 3)", "beta(1/2, 5)", "beta(3, 1)", "atom(0)", "atom(1)", "atom(1/2)", "atom(1/3)",
    "1/2*atom(0) + 1/2*atom(1)", "9/10*atom(1/10) + 1/10*atom(3/4)", "1/2*atom(0) + 1/2*beta(2, 2)",
    "1/3*atom(1/5) + 1/3*atom(1/2) + 1/3*atom(1)",
)  # fmt: skip
# Each class, with members of it.
CLASSES = {
    "prior": {"any": _PRIORS, "atomless": _PRIORS[:4], "non-increasing": _PRIORS[:3]},
    "signal": {
        "any": ("p", "1 - p", "0", "1", "4*p*(1 - p)"),
        "increasing": ("p", "p^2", "1/2", "0"),
        "concave": ("p", "1 - (1 - p)^2"),
    },
    "utility": {
        "any": ("p*t", "-p", "1", "1 - p"),
        "increasing": ("p*t", "p^2 - 1", "2*p"),
        "standard": ("p", "0", "1 - (1 - p)^(T - t)", "3*p*(T - t)"),
    },
}
MODELS = {
    "prior": ("any", "any", "any", "beta(a, b)", "beta(a, b)", "beta(1, G + 1)", "atom(x)", "atomless",
              "non-increasing", "uniform", "atom(1)", "y*atom(0) + (1 - y)*atom(1/2)"),
    "signal": (*["p"] * 6, *CLASSES["signal"], "1 - (1 - p)^2", "1 - (1 - p)^m", "noisy(y)", "x*p"),
    "utility": (*["fully-effective"] * 6, *CLASSES["utility"], "risky(x)", "partial(1/2)", "p*B", "p/t + y"),
    "observations": (*["t"] * 9, "2*t", "t + 1", "t - 1"),
    "survival": (*["1-p"] * 9, "(1 - p)^2", "1 - p/2", "p"),
}  # fmt: skip
DEFAULTS = {"prior": "any", "signal": "p", "utility": "fully-effective"}
_VALUES = {
    "t": ("1", "1", "2", "2", "3", "0"),
    "k": ("0", "0", "1", "1", "2", "3", "-1"),
    "T": ("1", "2", "3", "3", "4", "4", "0"),
    "m": ("0", "1", "1", "2", "3", "-1", "-2"),
    "B": ("1/10", "1/10", "1/100", "1/2", "1/2", "1", "0", "2"),
    **dict.fromkeys("abG", ("1", "1", "2", "1/2", "5", "1/10", "0")),
}
_HOLE = re.compile(r"<([A-Za-z])>")
_NAME = re.compile(r"\b[A-Za-z]\w*\b(?!\()")


class Writer:
    """Fills the holes of one statement."""

    def __init__(self, random, modelled):
        self.random, self.written, self.defined = random, [], []
        self.modelled = modelled
        self.model = dict(DEFAULTS)
        self.names = random.sample(("x", "x", "x", "y", "y", "m", "j", "p", "t"), 2)
        if self.modelled:
            drawn = {option: random.choice(texts) for option, texts in MODELS.items()}
            self.model |= {o: text for o, text in drawn.items() if o in DEFAULTS or text != MODELS[o][0]}
            own = re.findall(r"\b[abGmxy]\b", " ".join(self.model.values()))
            self.names = [self.names[0], *own, *random.sample(("t", "k", "T", "T", "B", "B"), 2)]

    def statement(self):
        random, choice = self.random, self.random.choice
        functions = ["f(x)"] if random.random() < 0.08 else []
        self.defined += ["f(<e>)"] * len(functions)
        where = []
        if random.random() < 0.15:
            where = [[f"F({choice(self.names)})", self.filled("<Q>" if self.modelled else "<e>", 2)]]
            self.defined.append("F(<a>)")
        laws = MODEL_LAWS if self.modelled and random.random() < 0.7 else LAWS
        if where and random.random() < 0.4:
            laws = ("F(<a>) <r> F(<a>)", "diff(F(<V>), <V>) <r> 0", "F(1/2) == F(1)")
        shows = (
            self.filled(choice(laws), choice((0, 0, 1, 1, 2)))
            if random.random() < 0.75
            else self.filled("<f>", 3)
        )
        given = [
            self.filled(choice(("<a> <r> <a>", "<v> <r> <n>", "<v> > 0", "<f>")), 1)
            for _ in range(choice((0, 0, 1, 1, 2)))
        ]
        statement = {"shows": shows, "given": given, "integers": [], "functions": functions, "where": where}
        return statement | {"integers": ["m"], "model": self.model}

    def filled(self, template, depth):
        same = {}

        def fill(hole):
            if (letter := hole[1]) == "R" or letter.islower():
                return self._hole(letter, depth)
            if letter not in same:
                kind = {"F": "f", "V": "v", "I": "i", "J": "i", "P": "p", "Z": "Q", "M": "L"}.get(
                    letter, letter
                )
                same[letter] = self._hole(kind if kind in "fvipQLG" else "e", depth)
            return same[letter]

        return _HOLE.sub(fill, template)

    def _hole(self, letter, depth):
        random, choice = self.random, self.random.choice
        match letter:
            case "e" if self.written and random.random() < 0.2:
                return choice(self.written)
            case "e" if self.modelled and random.random() < 0.3:
                return self._hole("Q", depth - 1)
            case "e" if self.defined and depth >= 0 and random.random() < 0.3:
                return self.filled(choice(self.defined), depth - 1)
            case "e" if depth > 0:
                self.written.append(f"({self.filled(choice(OPERATIONS), depth - 1)})")
                return self.written[-1]
            case "e" | "a":
                return choice(self.names) if random.random() < 0.65 else self._hole("n", depth)
            case "f":
                return f"({self.filled(choice(FORMULAS if depth > 0 else FORMULAS[:8]), depth - 1)})"
            case "Q":
                return self.filled(choice(QUANTITIES), min(depth, 1) - 1)
            case "p":
                return f"({self.filled(choice(INTEGRANDS), depth)})"
            case "G":
                return self.filled(choice(GUARDS), 0)
            case "R":
                return self.filled(choice(RANGES), 0)
        return choice(
            {
                "n": [f"({number})" for number in NUMBERS],
                "v": self.names,
                "x": (*self.names, "x", "y"),
                "j": (*self.names, "j", "j", "m"),
                "i": ("0", "1", "1", "2", "3", "(-1)", "m", "m", "(m - 1)", choice(self.names)),
                "t": (*["t"] * 6, "t + 1", "t - 1", "1", "2", "T", choice(self.names)),
                "k": (*["k"] * 6, "k + 1", "k - 1", "0", "1", "t", choice(self.names)),
                "L": ("(x + 10*pi())", "(x - sqrt(2))", "(x - 1/2)", "(exp(x) - 2)", "(x + 40*ln(2))"),
                "w": ("[-5, 10^6]", "[-3, 2*10^6]", "[-50, 50]", "[-1, 2]"),
                "g": ("exp(y)", "exp(y)", "y", "(y + 1)", "(y - x)", "ln(2 + y^2)", "1"),
                "r": COMPARISONS,
                "c": ("and", "or", "implies"),
                "q": ("forall", "exists"),
                "s": ("nondecreasing", "nonincreasing", "concave", "convex"),
            }[letter]
        )


def statement(random):
    return Writer(random, modelled=random.random() < 0.45).statement()


def nested_quantifiers(random):
    shows = Writer(random, modelled=False).filled(random.choice(SCOPES), 0)
    return {"shows": shows, "given": [], "integers": [], "functions": [], "where": [], "model": DEFAULTS}


def instance(statement, random):
    """A value for every name, also for those that the statement reads only through the model."""
    texts = [statement["shows"], *statement["given"], *statement["model"].values()]
    names = {*_NAME.findall(" ".join(texts + [body for _, body in statement["where"]])), *"TB"}
    names -= {head for head, _ in statement["where"]}
    whole = dict.fromkeys(statement["integers"], _VALUES["m"])
    pools = {name: pool for name, pool in _VALUES.items() if name != "m"} | whole
    found = {"values": {name: random.choice(pools.get(name, NUMBERS)) for name in sorted(names)}}
    for option, classes in CLASSES.items():
        if members := classes.get(statement["model"][option]):
            found[option] = random.choice(members)
    if statement["functions"]:
        bodies = ("{}", "{}^2 - 1", "0", "if({} > 0, 1, -1)", "abs({})", "1 - {}")
        heads = statement["functions"]
        found["functions"] = {h: random.choice(bodies).format(h[h.index("(") + 1]) for h in heads}
    return found


_ALIKE = (
    COMPARISONS, ("+", "-"), ("*", "/"), ("and", "or", "implies"), ("forall", "exists"), ("min", "max"),
    ("0", "1", "2", "3"), ("x", "y", "m"), ("t", "k", "T"), ("sum", "prod"), ("floor", "ceil"),
    ("mu", "n", "U", "stilde"), ("alive", "mean", "var", "W"), ("concave", "convex"), ("a", "b"),
)  # fmt: skip


def edited(statement, random):
    """A near neighbour: one token changed, a hypothesis or a declaration dropped, or another model."""

    def changed(text):
        spots = [(token, group) for token in TOKEN.finditer(text) for group in _ALIKE if token[0] in group]
        token, group = random.choice(spots) if spots else (None, None)
        return f"{text[: token.start()]}{random.choice(group)}{text[token.end() :]}" if token else text

    field = random.choice([name for name in (*["shows"] * 4, "given", *statement) if statement[name]])
    value = statement[field]
    if field == "shows":
        return statement | {"shows": changed(value) if random.random() < 0.9 else f"not ({value})"}
    if field == "model":
        option = random.choice(list(MODELS))
        return statement | {"model": value | {option: random.choice(sorted(set(MODELS[option])))}}
    index = random.randrange(len(value))
    kept = [changed(value[index])] if field == "given" and random.random() < 0.5 else []
    kept = [[value[index][0], changed(value[index][1])]] if field == "where" else kept
    return statement | {field: [*value[:index], *kept, *value[index + 1 :]]}
