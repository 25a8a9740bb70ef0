"""How a function uses its variables, as far as the translator must know. Trusted."""

import ast
from collections.abc import Iterable, Sequence


def reads_late(node: ast.expr) -> bool:
    """Return whether it holds a generator, which may read its variables after they change."""
    return any(isinstance(part, ast.GeneratorExp) for part in ast.walk(node))


def tables_added_to(nodes: Iterable[ast.AST]) -> list[str]:
    """Return the name in each `name[row][column] += …` of these nodes."""
    names = []
    for part in all_parts(nodes):
        match part:
            case ast.AugAssign(ast.Subscript(ast.Subscript(ast.Name(name)))):
                names.append(name)
    return names


def is_private_table(name: str, body: Sequence[ast.stmt]) -> bool:
    """Return whether a change to an entry of this table can show nowhere else.

    Each of its rows must be a new list, and the function may only add to it and then return it.
    """
    assigned_once = names_in(body, ast.Store).count(name) == 1
    readings = names_in(body, ast.Load).count(name)
    additions = tables_added_to(body).count(name)
    only_returned = readings == additions + 1 and ast.unparse(body[-1]) == f"return {name}"
    for statement in body:
        if name in tables_added_to([statement]):
            break
        match statement:
            case ast.Assign([ast.Name(target)], ast.ListComp(ast.BinOp(ast.List(), ast.Mult()))):
                if target == name:
                    return assigned_once and only_returned
    return False


def all_parts(nodes: Iterable[ast.AST]) -> list[ast.AST]:
    """Return these nodes, and all that is nested in them."""
    return [part for node in nodes for part in ast.walk(node)]


def names_in(nodes: Iterable[ast.AST], use: type[ast.expr_context]) -> list[str]:
    """Return each name that is read (`ast.Load`) or assigned (`ast.Store`) in these nodes."""
    names = (part for part in all_parts(nodes) if isinstance(part, ast.Name))
    return [name.id for name in names if isinstance(name.ctx, use)]
