"""The oracle on natural bugs, outside CI: python -m tests.oracle.mutants

It takes a seeded sample of mechanical mutants of `fuss_spec.fast`, each with one small change,
checks them with the oracle alone, and prints a line for each. Someone must then read the survivors.
"""

import ast
import importlib
import sys
import warnings
from argparse import ArgumentParser
from collections import Counter
from copy import deepcopy
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple

from fuss_spec import fast
from fuss_spec.oracle import check

SOURCE = Path(fast.__file__).parent
# Each form is the name that is checked, with its options.
FORMS = {
    "select": ("select", {}),
    "independent": ("select_pairs", {"pair": "independent"}),
    "dependent": ("select_pairs", {"pair": "dependent"}),
    "correlated": ("select_pairs", {"pair": "correlated"}),
    "living": ("Population", {"population": True}),
    "living auto": ("Population", {"population": True, "eps": "auto"}),
    "living independent": ("Population", {"population": True, "pair": "independent"}),
    "living dependent": ("Population", {"population": True, "pair": "dependent"}),
    "living correlated": ("Population", {"population": True, "pair": "correlated"}),
    "living deletion": ("Population", {"population": True, "deletion": True}),
    "living deletion auto": ("Population", {"population": True, "deletion": True, "eps": "auto"}),
}
LIVING_FORMS = [form for form in FORMS if form.startswith("living")]
# To save time, a mutant gets this many rounds in the forms that reach its file,
FEW_ROUNDS = 2
REACHING_FORMS = {
    "batch.py": ["select", "correlated", "independent", "dependent"],
    "correlated.py": ["correlated"],
    "crowding.py": ["living deletion", "living deletion auto"],
    "grid.py": ["living correlated", "living deletion", "living", "select", "correlated"],
    "living_levels.py": ["living", "living correlated", "living deletion"],
    "population.py": LIVING_FORMS,
    "reading.py": ["select", "living"],
    "sorted_levels.py": ["select", "correlated"],
}
# and then a complete check in the first of them, which runs most of that file.
ALL_ROUNDS = 8

OTHER_OPERATOR = {
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.Is: ast.IsNot,
    ast.IsNot: ast.Is,
    ast.In: ast.NotIn,
    ast.NotIn: ast.In,
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.BitAnd: ast.BitOr,
    ast.And: ast.Or,
    ast.Or: ast.And,
}
OTHER_NAME = {
    "min": "max",
    "max": "min",
    "bisect_left": "bisect_right",
    "bisect_right": "bisect_left",
}


class Mutant(NamedTuple):
    file: str
    original: ast.AST
    changed: ast.AST

    def __str__(self):
        change = f"{ast.unparse(self.original)}  ->  {ast.unparse(self.changed)}"
        return f"{self.file}:{self.original.lineno}  {change}"


def with_fields(node, **fields):
    changed = deepcopy(node)
    vars(changed).update(fields)
    return changed


def changes_of(node):
    """Yield each node that may take this one's place."""
    match node:
        case ast.Compare(ops=operators):
            for at, operator in enumerate(operators):
                other = OTHER_OPERATOR[type(operator)]()
                yield with_fields(node, ops=[*operators[:at], other, *operators[at + 1 :]])
        case ast.BinOp() | ast.BoolOp() | ast.AugAssign() if type(node.op) in OTHER_OPERATOR:
            yield with_fields(node, op=OTHER_OPERATOR[type(node.op)]())
        case ast.UnaryOp():
            yield node.operand
        case ast.Constant(value=bool()):
            yield ast.Constant(not node.value)
        case ast.Constant(value=int() | float()):
            yield ast.Constant(node.value + 1)
        case ast.Name() if node.id in OTHER_NAME:
            yield with_fields(node, id=OTHER_NAME[node.id])
    match node:
        case ast.AugAssign() | ast.Delete() | ast.Expr(value=ast.Call()):
            yield ast.Pass()
        case ast.Assign(targets=[ast.Attribute() | ast.Subscript()]):
            yield ast.Pass()


def all_mutants():
    for file in REACHING_FORMS:
        for node in ast.walk(ast.parse((SOURCE / file).read_text())):
            for changed in changes_of(node):
                yield Mutant(file, node, changed)


class Substitution(ast.NodeTransformer):
    """Puts a mutant's change into a fresh parse of its file."""

    def __init__(self, mutant):
        self.wanted = ast.dump(mutant.original, include_attributes=True)
        self.changed = mutant.changed

    def visit(self, node):
        if ast.dump(node, include_attributes=True) == self.wanted:
            return self.changed
        return self.generic_visit(node)


def import_copy(mutant, name, folder):
    """Return a copy of the package with this change, imported under this name."""
    (folder / name).mkdir()
    for file in ["__init__.py", *REACHING_FORMS]:
        tree = ast.parse((SOURCE / file).read_text())
        if file == mutant.file:
            tree = Substitution(mutant).visit(tree)
        (folder / name / file).write_text(ast.unparse(tree).replace("fuss_spec.fast", name))
    importlib.invalidate_caches()
    return importlib.import_module(name)


def examine(package, checks):
    """Return "caught", "cautioned" or "survived" for these forms and rounds, and the details."""
    outcome = "survived", ""
    for form, rounds in checks:
        name, options = FORMS[form]
        report = check(getattr(package, name), strict=True, rounds=rounds, **options).data
        if report["findings"]:
            kind = report["findings"][0]["kind"]
            return "caught", f"{form}, round {report['rounds']}, {kind}"
        if report["cautions"]:
            outcome = "cautioned", f"{form}, {report['cautions'][0]['kind']}"
    return outcome


def checks_for(file):
    forms = REACHING_FORMS[file]
    return [*((form, FEW_ROUNDS) for form in forms), (forms[0], ALL_ROUNDS)]


def require_that_the_original_passes():
    """Without this, a fault of the original would count as a catch."""
    checks = {each for file in REACHING_FORMS for each in checks_for(file)}
    outcome, details = examine(fast, sorted(checks))
    if outcome != "survived":
        sys.exit(f"the original is {outcome}: {details}")


def main():
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--size", type=int, default=100)
    parser.add_argument("--only", type=int, nargs="+", help="the numbers of the mutants to check")
    given = parser.parse_args()
    warnings.simplefilter("ignore")
    mutants = list(all_mutants())
    sample = Random(given.seed).sample(mutants, given.size)
    print(f"{given.size} of {len(mutants)} mutants", flush=True)
    outcomes = Counter()
    with TemporaryDirectory() as folder:
        sys.path.append(folder)
        for number in given.only or range(given.size):
            mutant = sample[number]
            package = import_copy(mutant, f"mutant_{number}", Path(folder))
            outcome, details = examine(package, checks_for(mutant.file))
            outcomes[outcome] += 1
            print(f"{number:3} {outcome:9} {mutant}  [{details}]", flush=True)
    print(dict(outcomes), flush=True)
    require_that_the_original_passes()


if __name__ == "__main__":
    main()
