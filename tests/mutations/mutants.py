"""Every small change that a machine can make to the source. `sample.py` draws from them.

A mutant swaps an operator or a function for its opposite, changes a number, or leaves out a sign, a call, a branch or
a statement. Text and type annotations are left alone.
"""

import ast
from collections.abc import Iterator
from copy import copy
from pathlib import Path
from typing import NamedTuple

PACKAGES = ("reference", "fastpath", "crosscheck")


def _both_ways(*pairs):
    return dict(pairs) | {second: first for first, second in pairs}


OPERATORS = _both_ways(
    (ast.Add, ast.Sub),
    (ast.Mult, ast.Div),
    (ast.And, ast.Or),
    (ast.Lt, ast.LtE),
    (ast.Gt, ast.GtE),
    (ast.Eq, ast.NotEq),
    (ast.In, ast.NotIn),
    (ast.Is, ast.IsNot),
) | {ast.Pow: ast.Mult}
NAMES = _both_ways(("min", "max"), ("minimum", "maximum"), ("any", "all"), ("real", "imag"), ("sin", "cos"))
#: Functions of one argument that are easy to forget.
FORGOTTEN = ("abs", "sqrt", "conj", "sorted", "reversed")


class Mutant(NamedTuple):
    path: str
    #: The number and the text of the line on which the change begins.
    number: int
    line: str
    old: str
    new: str
    #: The bytes of the file that `new` replaces.
    start: int
    end: int
    #: The lines of the statement that holds it; none if that is outside any function, and so runs on import.
    statement: tuple[str, ...]
    #: The names of the module that depend on it.
    names: frozenset[str]

    @property
    def name(self) -> str:
        """It stays the same when other lines move."""
        return f"{self.path}: {self.line} | {self.old} -> {self.new}"

    def applied(self, source: bytes) -> bytes:
        return source[: self.start] + self.new.encode() + source[self.end :]


def _with(node, **fields):
    changed = copy(node)
    vars(changed).update(fields)
    return changed


def _changes(node) -> Iterator[tuple[ast.AST, ast.AST]]:
    """The mutants at one node of the syntax tree, each as the node to replace and what to put there."""
    match node:
        case ast.BinOp(op=op) | ast.BoolOp(op=op) | ast.AugAssign(op=op) if type(op) in OPERATORS:
            yield node, _with(node, op=OPERATORS[type(op)]())
        case ast.Compare(ops=ops):
            for i, op in enumerate(ops):
                yield node, _with(node, ops=[*ops[:i], OPERATORS[type(op)](), *ops[i + 1 :]])
        case ast.UnaryOp(op=ast.Not() | ast.USub() | ast.Invert()):
            yield node, node.operand
        case ast.Constant(value=bool(value)):
            yield node, ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield node, ast.Constant(value + 1)
        case ast.Constant(value=(float() | complex()) as value):
            yield node, ast.Constant(2 * value or 1.0)
        case ast.Name(id=name, ctx=ast.Load()) if name in NAMES:
            yield node, _with(node, id=NAMES[name])
        case ast.Attribute(attr=name, ctx=ast.Load()) if name in NAMES:
            yield node, _with(node, attr=NAMES[name])
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name), args=[argument]) if name in FORGOTTEN:
            if not isinstance(argument, ast.GeneratorExp):
                yield node, argument
        case ast.If(test=test) | ast.IfExp(test=test):
            yield test, ast.Constant(False)
        case ast.Expr(value=ast.Call()):
            yield node, ast.Pass()


def _runs(node) -> bool:
    """Whether a node is part of the program, and not there for a type checker."""
    if isinstance(node, ast.If):
        return ast.unparse(node.test) != "TYPE_CHECKING"
    return not isinstance(node, ast.Assert | ast.pattern)


def _walk(node, statement, in_function) -> Iterator[tuple[ast.AST, ast.stmt, bool]]:
    """Each node that runs, with the statement that holds it, and whether it is in the body of a function."""
    statement = node if isinstance(node, ast.stmt) else statement
    yield node, statement, in_function
    for field, value in ast.iter_fields(node):
        inside = in_function or (isinstance(node, ast.FunctionDef) and field == "body")
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST) and field not in ("annotation", "returns") and _runs(child):
                yield from _walk(child, statement, inside)


def _names(*nodes) -> set[str]:
    return {found.id for node in nodes for found in ast.walk(node) if isinstance(found, ast.Name)}


def _defined(statement) -> set[str]:
    match statement:
        case ast.Assign(targets=targets):
            return _names(*targets)
        case ast.AnnAssign(target=target) | ast.AugAssign(target=target):
            return _names(target)
        case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
            return {name}
    return set()


def _dependent_names(statement, module) -> frozenset[str]:
    """What a statement of the `module` defines, with the constants that are then made from that."""
    names = _defined(statement)
    for later in module.body:
        if isinstance(later, ast.Assign | ast.AnnAssign | ast.AugAssign) and names & _names(later):
            names |= _defined(later)
    return frozenset(names)


def mutants_of(path: str, source: bytes) -> Iterator[Mutant]:
    """Every mutant of one file."""
    lines = source.splitlines(keepends=True)
    texts = [line.decode().strip() for line in lines]
    starts = [0]
    for line in lines:
        starts.append(starts[-1] + len(line))
    module = ast.parse(source)
    tops = [(top, _dependent_names(top, module)) for top in module.body if _runs(top)]
    walked = ((*place, names) for top, names in tops for place in _walk(top, None, False))
    for node, statement, in_function, names in walked:
        for old, new in _changes(node):
            # Of an `if` or a loop, only the heading counts as the statement.
            last = old.end_lineno if hasattr(statement, "body") else statement.end_lineno
            text = ast.unparse(new)
            yield Mutant(
                path=path,
                number=old.lineno,
                line=texts[old.lineno - 1],
                old=ast.unparse(old),
                new=text if isinstance(new, ast.stmt) else f"({text})",
                start=starts[old.lineno - 1] + old.col_offset,
                end=starts[old.end_lineno - 1] + old.end_col_offset,
                statement=tuple(texts[statement.lineno - 1 : last]) if in_function else (),
                names=names,
            )


def all_mutants(root: Path) -> list[Mutant]:
    """Every mutant of the three packages, in a fixed order."""
    paths = sorted(path for package in PACKAGES for path in (root / package).rglob("*.py"))
    return [mutant for path in paths for mutant in mutants_of(path.relative_to(root).as_posix(), path.read_bytes())]
