"""From the model's functions to Coq definitions. Trusted. Syntax that is not listed is refused.

It starts from the function objects that Python runs, and looks each name up where Python would.
So a function that is rebound, wrapped or shadowed cannot be mistaken for the text under its name.
"""

import ast
import builtins
import inspect
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import count, groupby, pairwise
from textwrap import dedent
from types import FunctionType
from typing import NamedTuple, TypeAlias

from proofs.coq import meanings
from proofs.coq.meanings import Kind, Term, coq_type, is_read_once, kind_of
from proofs.coq.usage import is_private_table, names_in, reads_late, tables_added_to

Scope: TypeAlias = dict[str, Kind]
# Lines such as "do x <- step;", which must succeed before the value in hand exists.
Steps: TypeAlias = list[str]
# The file that has `each`, the word that starts a step, and what wraps a result.
OPTION, DRAW = ("Python", "do", "Some"), ("Draws", "take", "Draws.Done")
# The one kind of value that may be changed in place.
TABLE: Kind = ("list", ("list", "LogValue"))


class Loop(NamedTuple):
    """A `while True` loop: its statements, and the variables that exist before it."""

    body: list[ast.stmt]
    scope: Scope


class Untranslatable(Exception):
    """The source holds something that has no known meaning in Coq."""


def translate(functions: Iterable[object]) -> dict[object, str]:
    """The definitions of these functions and of all that they call, each after those it needs."""
    definitions: dict[object, str] = {}
    for function in functions:
        Translation(function, definitions).define()
    return definitions


class Translation:
    """One function. Its variables get a prime, which keeps them apart from Coq's own names."""

    def __init__(self, function: object, definitions: dict[object, str]) -> None:
        if not isinstance(function, FunctionType) or function.__closure__:
            raise Untranslatable(f"not a plain function: {function!r}")
        self.function, self.definitions = function, definitions
        self.name, self.recursive, self.numbers = function.__code__.co_name, False, count(1)
        source = ast.parse(dedent(inspect.getsource(function.__code__))).body[0]
        match source:
            case ast.FunctionDef(
                args=ast.arguments(posonlyargs=[], vararg=None, kwarg=None, defaults=[]) as header,
                decorator_list=[],
            ) if self.name.islower() and not any(header.kw_defaults):
                self.body = source.body
            case _:
                raise self.refusal(source)
        names = [argument.arg for argument in header.args + header.kwonlyargs]
        kinds = {name: kind_of(function.__annotations__.get(name)) for name in [*names, "return"]}
        if None in kinds.values() or inspect.isgeneratorfunction(function):
            raise self.refusal(source)
        self.result, self.parameters = kinds.pop("return"), kinds
        for name, kind in self.parameters.items():
            if is_read_once(kind) and self.readings(name) > 1:
                raise Untranslatable(f"in {self.name}: {name} is read twice")
        # A function that is given a generator is a draw of Draws.v, and any other one an option.
        self.draws = "Random" in kinds.values()
        self.library, self.do, self.done = DRAW if self.draws else OPTION

    def refusal(self, node: ast.AST) -> Untranslatable:
        return Untranslatable(f"in {self.name}: {ast.unparse(node).splitlines()[0]}")

    def readings(self, name: str) -> int:
        """Return in how many places the function reads this variable."""
        return names_in(self.body, ast.Load).count(name)

    def define(self) -> None:
        if self.function in self.definitions:
            return
        body = self.block(self.body, self.parameters)
        binders = " ".join(f"({name}' : {coq_type(k)})" for name, k in self.parameters.items())
        head = f"{binders} : {'Draws.draw' if self.draws else 'option'} {coq_type(self.result)} :="
        text = f"Definition {self.name} {head}\n  {body}."
        if self.recursive:
            # Coq needs a bound on the depth. Too small a one gives None, which proves nothing.
            sizes = [f"Z.abs {name}'" for name, kind in self.parameters.items() if kind == "Z"]
            text = (
                f"Fixpoint {self.name}_within (depth' : Datatypes.nat) {head}\n"
                f"  match depth' with O => None | S Depth =>\n  {body}\n  end.\n"
                f"Definition {self.name} {head}\n"
                f"  {self.name}_within (Z.to_nat ({' + '.join(['1', *sizes])})) "
                f"""{" ".join(f"{name}'" for name in self.parameters)}."""
            )
        self.definitions[self.function] = text

    def block(self, statements: Sequence[ast.stmt], scope: Scope, loop: Loop | None = None) -> str:
        """Return statements that end by returning, as an option or a draw of the result.

        In a `loop` they may also end the round. Then `inl` marks the next round's state, and `inr`
        the result.
        """
        steps: Steps = []
        match statements:
            case [ast.Return(ast.expr() as value)]:
                result = self.typed(value, self.result, scope, steps).text
                return self.finish(steps, f"(Datatypes.inr {result})" if loop else result)
            case [] | [ast.Continue()] if loop:
                state = self.state(loop.body, loop.scope, scope)
                return self.finish(steps, f"(Datatypes.inl {state})")
            case [ast.While(ast.Constant(True), body, [])] if not loop:
                return self.until(body, scope)
            case [ast.If(test, body, []), *rest] if not isinstance(body[0], ast.Raise):
                condition = self.typed(test, "bool", scope, steps).text
                leaves = isinstance(body[-1], ast.Return | ast.Continue)
                yes = self.block(body if leaves else body + rest, scope, loop)
                no = self.block(rest, scope, loop)
                return "\n  ".join([*steps, f"if {condition} then ({yes}) else", no])
            case [first, *rest]:
                # Code after a return is refused here, as a `yield` or an `import` in it counts.
                scope = self.statement(first, scope, steps)
                return "\n  ".join([*steps, self.block(rest, scope, loop)])
        raise Untranslatable(f"in {self.name}: it can end without a return")

    def until(self, body: list[ast.stmt], scope: Scope) -> str:
        """Return the loop `while True: body`. Only a generator can bound its rounds."""
        generators = [name for name, kind in scope.items() if kind == "Random"]
        if not generators:
            raise self.refusal(body[0])
        scope = without_iterators(scope)
        state = self.state(body, scope, scope)
        one_round = self.block(body, scope, Loop(body, scope))
        return f"Draws.until {generators[0]}' (fun '{state} =>\n  {one_round}) {state}"

    def statement(self, node: ast.stmt, scope: Scope, steps: Steps) -> Scope:
        """A statement that does not return, and the variables that exist after it."""
        match node:
            case ast.Expr(ast.Constant(str())):
                return scope
            case ast.Expr(ast.Call() as guard):
                self.value(guard, scope, steps)
                return scope
            case ast.If(test, [ast.Raise()], []):
                condition = self.typed(test, "bool", scope, steps).text
                self.settle(Term(f"Python.raise_if {condition}", "None", True), steps)
                return scope
            case ast.Assign([target], value):
                # An iterator may have a name only if that is read once.
                once = self.readings(ast.unparse(target)) == 1
                read = self.value if once and not reads_late(value) else self.lasting
                term = read(value, scope, steps)
                pattern, names = self.pattern(target, term.kind)
                steps.append(f"{self.do} {pattern} <- {self.done} {term.text};")
                return scope | names
            case ast.AugAssign(
                ast.Subscript(ast.Subscript(ast.Name(name) as table, row), column), ast.Add(), value
            ) if is_private_table(name, self.body):
                parts = [(table, TABLE), (row, "Z"), (column, "Z"), (value, "LogValue")]
                texts = [self.typed(part, kind, scope, steps).text for part, kind in parts]
                added = self.settle(Term(f"Python.add_at {' '.join(texts)}", TABLE, True), steps)
                steps.append(f"{self.do} {name}' <- {self.done} {added.text};")
                return scope | {name: TABLE}
            case ast.For(target, source, body, []) if not (self.draws or reads_late(source)):
                items, pattern, inner = self.iteration(target, source, scope, steps)
                inner_steps: Steps = []
                state = self.state(body, scope, self.statements(body, inner, inner_steps))
                step = f"(fun '{state} '({pattern}) => {self.finish(inner_steps, state)})"
                steps.append(f"do {state} <- Python.loop {step} {items} {state};")
                return scope
        raise self.refusal(node)

    def statements(self, body: Sequence[ast.stmt], scope: Scope, steps: Steps) -> Scope:
        for line in body:
            scope = self.statement(line, scope, steps)
        return scope

    def state(self, body: Sequence[ast.stmt], before: Scope, after: Scope) -> str:
        """The variables that a loop changes. Its own ones are unknown after it."""
        assigned = [*names_in(body, ast.Store), *tables_added_to(body)]
        changed = sorted(before.keys() & assigned)
        if any(before[name] != after[name] for name in changed):
            raise self.refusal(body[0])
        return f"""({", ".join(f"{name}'" for name in changed) or "Datatypes.tt"})"""

    def pattern(self, target: ast.expr, kind: Kind) -> tuple[str, Scope]:
        """The left side of an assignment or a `for`, and the variables that it binds."""
        match target, kind:
            case ast.Name(name), _:
                return f"{name}'", {name: kind}
            case ast.Tuple(parts), ("pair" | "triple", *kinds) if len(parts) == len(kinds):
                texts, scopes = zip(*map(self.pattern, parts, kinds), strict=True)
                return f"({', '.join(texts)})", {n: k for s in scopes for n, k in s.items()}
        raise self.refusal(target)

    def iteration(
        self, target: ast.expr, source: ast.expr, scope: Scope, steps: Steps
    ) -> tuple[str, str, Scope]:
        """`for target in source`: the list of items, the pattern, and the scope inside."""
        items, item = self.items(source, scope, steps)
        pattern, names = self.pattern(target, item)
        if scope.keys() & names:
            raise self.refusal(target)
        return items, pattern, without_iterators(scope) | names

    def items(self, node: ast.expr, scope: Scope, steps: Steps) -> tuple[str, Kind]:
        """What iterating over an expression yields, and the kind of each item."""
        term = self.value(node, scope, steps)
        match term.kind:
            case ("list" | "iterator", item):
                return term.text, item
            case ("pair", first, second) if first == second:
                return f"(Python.both {term.text})", first
            case ("dict", key, _):
                return f"(List.map Datatypes.fst {term.text})", key
        raise self.refusal(node)

    def comprehension(
        self, element: ast.expr, loops: Sequence[ast.comprehension], scope: Scope, steps: Steps
    ) -> Term:
        """`element for … in … if …`, as an iterator."""
        loop, *inner_loops = loops
        if loop.is_async or (loop.ifs and self.draws):
            raise self.refusal(loop.target)
        items, pattern, scope = self.iteration(loop.target, loop.iter, scope, steps)

        def over(function: str, inner: Steps, term: Term) -> str:
            step = f"(fun '({pattern}) => {self.finish(inner, term.text)})"
            text = f"{self.library}.{function} {step} {items}"
            return self.settle(Term(text, None, True, self.draws), steps).text

        for test in loop.ifs:
            inner: Steps = []
            items = over("keep", inner, self.typed(test, "bool", scope, inner))
        inner = []
        if inner_loops:
            rows = self.comprehension(element, inner_loops, scope, inner)
            return Term(f"(List.concat {over('each', inner, rows)})", rows.kind)
        term = self.lasting(element, scope, inner)
        return Term(over("each", inner, term), ("iterator", term.kind))

    def expression(self, node: ast.expr, scope: Scope, steps: Steps) -> Term | None:
        def value(part: ast.expr) -> Term:
            return self.value(part, scope, steps)

        match node:
            case ast.Constant(literal):
                return meanings.constant(literal)
            case ast.UnaryOp(ast.USub(), ast.Constant(int(number))):
                return meanings.constant(-number)
            case ast.Name(name) if name in scope:
                return Term(f"{name}'", scope[name])
            case ast.Name() if isinstance(self.resolve(node), FunctionType):
                return self.callee(node)
            case ast.Name():
                return meanings.constant(self.resolve(node))
            case ast.BinOp(left, operator, right):
                return meanings.arithmetic(value(left), operator, value(right))
            case ast.Compare(first, operators, others):
                sides = zip(pairwise(map(value, [first, *others])), operators, strict=True)
                tests = [meanings.comparison(a, operator, b) for (a, b), operator in sides]
                texts = [test.text for test in tests if test]
                return Term(f"({' && '.join(texts)})", "bool") if all(tests) else None
            case ast.IfExp(test, body, otherwise):
                condition = self.typed(test, "bool", scope, steps).text
                yes_steps: Steps = []
                no_steps: Steps = []
                yes = self.value(body, scope, yes_steps)
                no = self.typed(otherwise, yes.kind, scope, no_steps)
                then, other = self.finish(yes_steps, yes.text), self.finish(no_steps, no.text)
                text = f"(if {condition} then {then} else {other})"
                return Term(text, yes.kind, True, self.draws)
            case ast.Subscript(container, key):
                return meanings.subscript(value(container), value(key))
            case ast.Attribute(owner, name):
                return meanings.attribute(value(owner), name)
            case ast.Tuple([first, second]):
                a, b = self.lasting(first, scope, steps), self.lasting(second, scope, steps)
                return Term(f"({a.text}, {b.text})", ("pair", a.kind, b.kind))
            case ast.List(elements):
                parts = [self.list_part(element, scope, steps) for element in elements]
                if len({kind for _, kind in parts}) == 1:
                    return Term(f"({' ++ '.join(t for t, _ in parts)})", ("list", parts[0][1]))
            case ast.GeneratorExp(element, loops) if not self.draws:
                return self.comprehension(element, loops, scope, steps)
            case ast.ListComp() if grouping := self.groupby_arguments(node, scope):
                return meanings.groups(*map(value, grouping))
            case ast.ListComp(element, loops):
                return meanings.call(list, "", [self.comprehension(element, loops, scope, steps)])
            case ast.DictComp(key, entry, loops):
                items = self.comprehension(ast.Tuple([key, entry]), loops, scope, steps)
                return meanings.call(dict, "", [items])
            case ast.Call(ast.Attribute(owner, name), arguments, []):
                return meanings.method(value(owner), name, list(map(value, arguments)))
            case ast.Call(ast.Call() as decorator, [decorated], []):
                if value(decorator).kind == "cache":
                    return meanings.call(cache, "", [value(decorated)])
            case ast.Call(ast.Name()):
                return self.call(node, scope, steps)
        return None

    def groupby_arguments(self, node: ast.ListComp, scope: Scope) -> list[ast.expr]:
        """The items and the key, if this is the one use of `groupby` that has a meaning."""
        match node.generators:
            case [
                ast.comprehension(
                    ast.Tuple([ast.Name("_"), ast.Name(group)]),
                    ast.Call(ast.Name(name) as function, [items], [ast.keyword("key", key)]),
                    [],
                )
            ] if ast.unparse(node.elt) == f"list({group})" and not scope.keys() & {name, "list"}:
                if (self.resolve(function), self.resolve(ast.Name("list"))) == (groupby, list):
                    return [items, key]
        return []

    def list_part(self, element: ast.expr, scope: Scope, steps: Steps) -> tuple[str, Kind]:
        if isinstance(element, ast.Starred):
            return self.items(element.value, scope, steps)
        term = self.lasting(element, scope, steps)
        return f"[{term.text}]", term.kind

    def call(self, node: ast.Call, scope: Scope, steps: Steps) -> Term | None:
        """A call of a parameter, of a function that Python.v defines, or of another one."""
        if (name := ast.unparse(node.func)) in scope:
            callee = Term(f"{name}'", scope[name])
        elif (function := self.resolve(node.func)) is map:
            match node:
                case ast.Call(_, [ast.Name(mapped), source], []) if mapped not in scope:
                    item = ast.Name("Item", ast.Store())
                    element = ast.Call(ast.Name(mapped), [item], [])
                    loop = ast.comprehension(item, source, [], 0)
                    return self.comprehension(element, [loop], scope, steps)
            return None
        elif function in meanings.NAMES:
            given = [*node.args, *(keyword.value for keyword in node.keywords)]
            keywords = " ".join(str(keyword.arg) for keyword in node.keywords)
            return meanings.call(function, keywords, [self.value(a, scope, steps) for a in given])
        else:
            callee = self.callee(node.func)
        match callee.kind:
            case ("function", result, *kinds) if len(kinds) == len(node.args) and not node.keywords:
                arguments = zip(node.args, kinds, strict=True)
                texts = [self.typed(a, kind, scope, steps).text for a, kind in arguments]
                return Term(f"{callee.text} {' '.join(texts)}", result, True, "Random" in kinds)
        return None

    def callee(self, name: ast.expr) -> Term:
        """Another function of the model, which is then translated too, or this one."""
        function = self.resolve(name)
        other = self if function is self.function else Translation(function, self.definitions)
        if other.function.__code__.co_kwonlyargcount:
            raise self.refusal(name)
        signature = "function", other.result, *other.parameters.values()
        if other is self:
            self.recursive = True
            return Term(f"({self.name}_within Depth)", signature)
        other.define()
        return Term(other.name, signature)

    def resolve(self, node: ast.expr) -> object:
        """The object that a global or built-in name stands for."""
        name, visible = ast.unparse(node), vars(builtins) | self.function.__globals__
        local = [*self.parameters, *names_in(self.body, ast.Store)]
        if name in local or name not in visible:
            raise self.refusal(node)
        return visible[name]

    def value(self, node: ast.expr, scope: Scope, steps: Steps) -> Term:
        """An expression's value. What must succeed first is added to `steps`."""
        if term := self.expression(node, scope, steps):
            return self.settle(term, steps)
        raise self.refusal(node)

    def lasting(self, node: ast.expr, scope: Scope, steps: Steps) -> Term:
        """A value that can be stored, as an iterator cannot."""
        term = self.value(node, scope, steps)
        if is_read_once(term.kind):
            raise self.refusal(node)
        return term

    def typed(self, node: ast.expr, kind: Kind, scope: Scope, steps: Steps) -> Term:
        if term := meanings.converted(self.value(node, scope, steps), kind):
            return self.settle(term, steps)
        raise self.refusal(node)

    def settle(self, term: Term, steps: Steps) -> Term:
        if not term.may_raise:
            return term
        name = f"T{next(self.numbers)}"
        step = f"Draws.lift ({term.text})" if self.draws and not term.draws else term.text
        steps.append(f"{self.do} {name} <- {step};")
        return Term(name, term.kind)

    def finish(self, steps: Steps, result: str) -> str:
        return f"({' '.join([*steps, f'{self.done} {result}'])})"


def without_iterators(scope: Scope) -> Scope:
    """The scope inside a loop, which would find an iterator empty on its second round."""
    return {name: kind for name, kind in scope.items() if not is_read_once(kind)}
