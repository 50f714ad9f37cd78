"""Two habits that make the source hard for a newcomer to read, and that ruff has no rule against."""

import ast
from collections import Counter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
packages = pytest.mark.parametrize("package", ["reference", "fastpath", "crosscheck"])


def nodes(package, kind):
    """Every node of that kind in the package, with the path of its file."""
    for path in sorted((ROOT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, kind):
                yield path.relative_to(ROOT), node


@packages
def test_nothing_is_assigned_inside_an_expression(package):
    assert [f"{path}:{node.lineno}" for path, node in nodes(package, ast.NamedExpr)] == []


@packages
def test_no_two_classes_share_a_name(package):
    counts = Counter(node.name for _, node in nodes(package, ast.ClassDef))
    assert counts
    assert [name for name, count in counts.items() if count > 1] == []
