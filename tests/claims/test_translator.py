"""The translator refuses what it does not know, and what it could get wrong. This needs no Coq."""

import inspect
import runpy

import pytest

import fuss_spec
from fuss_spec.model import harmonic, level_pairs, pairs
from proofs.coq import kernel
from proofs.coq.translate import Untranslatable, translate

HEAD = "def f(n: int, x: Fraction, xs: list[Fraction]) -> Fraction:\n"
SAMPLER = "def f(x: Fraction, rng: Random) -> Fraction:\n"
READER = "def f(fitness: Iterable[Number], eps: Number) -> int:\n"
ADDER = "def f(n: int, zero: LogValue, given: list[list[LogValue]]) -> list[list[LogValue]]:\n"
NEW_TABLE = "table = [[zero] * n for _ in range(n)]"
MODULES = ["fractions", "functools", "itertools", "random", "fuss_spec", "fuss_spec.model.numbers"]
IMPORTS = "".join(f"from {module} import *\n" for module in MODULES)


def function(*lines):
    return HEAD + "".join(f"    {line}\n" for line in lines)


def adding(*lines):
    lines = [*lines, "table[0][0] += zero", "return table"]
    return ADDER + "".join(f"    {line}\n" for line in lines)


def translation(source, folder):
    (folder / "source.py").write_text(IMPORTS + source)
    return translate([runpy.run_path(str(folder / "source.py"))["f"]])


PLAIN = function("return abs(x) + Fraction(n)")
REFUSED = {
    "a float": function("return x * 0.5"),
    "int / int, which is a float": function("return x * (1 / n)"),
    "an int for a Fraction": function("return n"),
    "a power of an int": function("return x * 2**n"),
    "a bool as a number": function("return x * True"),
    "an unknown operator": function("return x % 2"),
    "a number as a condition": function("if n:", "    return x", "return x"),
    "identity": function("return x if x is x else x"),
    "a slice": function("return sum(xs[1:])"),
    "an unknown built-in": function("return Fraction(round(x))"),
    "an unknown keyword": function("return min(xs, key=abs)"),
    "a zip that may cut": function("return sum([a for a, b in zip(xs, xs)])"),
    "a zip that does not check": function("return sum([a for a, b in zip(xs, xs, strict=False)])"),
    "a changed list": function("xs.append(x)", "return x"),
    "a changed item": function("xs[0] = x", "return x"),
    "an augmented assignment": function("x += 1", "return x"),
    "an assignment in an expression": function("return (x := x + 1) + x"),
    "a while loop": function("while n < 0:", "    n = n + 1", "return x"),
    "a break": function("for a in xs:", "    x = a", "    break", "return x"),
    "a return in a loop": function("for a in xs:", "    return a", "return x"),
    "a loop's variable after it": function("for a in xs:", "    x = x + a", "return a"),
    "a loop over an old variable": function("for x in xs:", "    n = n + 1", "return x"),
    "a loop that changes a type": function("for a in xs:", "    n = a", "return x"),
    "an endless loop that draws nothing": function(
        "while True:", "    x = x - 1", "    if x < 0:", "        return x"
    ),
    "a yield in a raise": function("if n == 0:", "    raise (yield)", "return x"),
    "a lambda": function("return xs[sorted(range(n), key=lambda k: (k, x))[0]]"),
    "the size of a set": function("return Fraction(len(set(range(n))))"),
    "groups that are read late": function(
        "groups = [run for _, run in groupby(range(n), key=xs.__getitem__)]", "return x"
    ),
    "a cache of lists": "def g(xs: list[Fraction]) -> Fraction:\n    return xs[0]\n"
    + function("h = cache(g)", "return h(xs)"),
    "a float from the generator": SAMPLER + "    return x * rng.random()",
    "draws in a filter": SAMPLER + "    return [x for k in range(2) if k == rng.getrandbits(1)][0]",
    "draws in a generator": SAMPLER + "    return min(rng.choice([x]) for _ in range(2))",
    "a sampler with its generator bound": SAMPLER.replace("def f", "def g")
    + "    return rng.choice([x])\n"
    + SAMPLER
    + "    h = partial(g, x, rng)\n    return h()",
    "a cached sampler": SAMPLER.replace("def f", "def g")
    + "    return rng.choice([x])\n"
    + SAMPLER
    + "    h = cache(partial(g, x))\n    return h(rng)",
    "a loop in an endless one": SAMPLER
    + "    while True:\n        while True:\n            return x",
    "a continue in a for": function("for a in xs:", "    continue", "return x"),
    "the caller's population, unread": READER + "    return len(list(fitness))",
    "the caller's population, read twice": READER
    + "    return len(exact_fitness(fitness)) + len(exact_fitness(fitness))",
    "the caller's population, read in a loop": READER
    + "    return len([exact_fitness(fitness) for _ in range(2)])",
    "the caller's population under two names": READER
    + "    same = fitness\n    return len(exact_fitness(same)) + len(exact_fitness(same))",
    "the caller's eps, unread": READER + '    return 1 if eps == "auto" else 0',
    "a table whose rows are one list": adding("table = [[zero] * n] * n"),
    "a table of the caller's rows": adding("table = [row for row in given]"),
    "a table under two names": adding(NEW_TABLE, "given = table"),
    "a table that is replaced": adding(NEW_TABLE, "table = given"),
    "a change to the caller's table": adding(NEW_TABLE, "given[0][0] += zero"),
    "an iterator read twice": function(
        "two = pairwise(xs)", "return sum([a for a, _ in two]) + sum([b for _, b in two])"
    ),
    "an iterator in a loop": function(
        "two = pairwise(xs)", "return sum([a for _ in xs for a, b in two])"
    ),
    "a generator that reads late": function("g = (x for a in xs)", "x = x + 1", "return min(g)"),
    "a generator that a loop changes": function(
        "for a in (x + b for b in xs):", "    x = a", "return x"
    ),
    "an else": function("if n == 0:", "    n = 1", "else:", "    x = x + 1", "return x"),
    "a caught exception": function("try:", "    return 1 / x", "finally:", "    return x"),
    "no return": function("if n == 0:", "    return x"),
    "a yield after the return": function("return x", "yield x"),
    "a global statement": function("global y", "y = x", "return x"),
    "a global that is no int": "y = 0.5\n" + function("return x * y"),
    "a global that a local hides": "y = 1\n" + function("x = x * y", "y = 2", "return x"),
    "a global that an import hides": function("return abs(x)", "from operator import abs"),
    "a shadowed built-in": "abs = round\n" + PLAIN,
    "a keyword passed by position": "def g(*, x: Fraction) -> Fraction:\n    return x\n"
    + function("return g(x)"),
    "a decorator": "@cache\n" + PLAIN,
    "a later wrapper": PLAIN + "f = wraps(f)(lambda *given: 0)",
    "a default": PLAIN.replace("]) ->", "] = []) ->"),
    "a missing annotation": PLAIN.replace("n: int", "n"),
    "an unknown type": PLAIN.replace("n: int", "n: float"),
}


def test_a_plain_function_is_translated(tmp_path):
    (definition,) = translation(PLAIN, tmp_path).values()
    assert "Python.abs x'" in definition
    (definition,) = translation(SAMPLER + "    return rng.choice([x])", tmp_path).values()
    assert "Draws.choice" in definition
    (definition,) = translation(adding(NEW_TABLE), tmp_path).values()
    assert "Python.add_at" in definition
    (definition,) = translation(
        READER + "    return len(exact_fitness(fitness))", tmp_path
    ).values()
    assert "Python.exact_fitness" in definition


@pytest.mark.parametrize("name", REFUSED)
def test_refused(name, tmp_path):
    with pytest.raises(Untranslatable):
        translation(REFUSED[name], tmp_path)


def test_the_theorems_name_every_public_function():
    public = filter(inspect.isfunction, (getattr(fuss_spec, name) for name in fuss_spec.__all__))
    assert set(public) <= translate(kernel.model_functions()).keys() & kernel.model_functions()


def test_a_second_function_of_the_same_name_is_refused(monkeypatch):
    monkeypatch.setattr(pairs, "level_shares", lambda values, eps: [])
    with pytest.raises(Untranslatable, match="2 things called level_shares"):
        kernel.model_functions()


def test_a_name_that_is_bound_to_another_function_is_refused(monkeypatch):
    """Else the theorem would be about the old `harmonic`, if anything still called that."""
    for module in (harmonic, level_pairs):
        monkeypatch.setattr(module, "harmonic", level_pairs.p_tilde)
    with pytest.raises(Untranslatable, match="harmonic is not a function that was defined under"):
        kernel.model_functions()
