"""The rules on who may import whom."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

import fastpath
import reference


def trees(package):
    root = Path(package.__file__).parent
    for path in root.rglob("*.py"):
        yield ".".join(path.parent.relative_to(root.parent).parts), ast.parse(path.read_text(encoding="utf-8"))


def imports(package):
    for home, tree in trees(package):
        for node in ast.walk(tree):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield resolve_name("." * node.level + (node.module or ""), home)


def outside(package):
    return {name.split(".")[0] for name in imports(package)} - set(sys.stdlib_module_names) - {package.__name__}


def test_reference_stands_alone():
    assert outside(reference) == {"mpmath", "numpy"}


def test_fastpath_takes_only_the_problem_from_reference():
    assert outside(fastpath) == {"numpy", "scipy", "reference"}
    assert all(name.startswith("reference.problem") for name in imports(fastpath) if name.startswith("reference"))


def test_the_problem_holds_no_numerics():
    assert all(
        name.startswith("reference.problem") for name in imports(reference.problem) if name.startswith("reference")
    )


@pytest.mark.parametrize("package", [reference, fastpath])
def test_only_crosscheck_reads_or_prints(package):
    names = {node.id for _, tree in trees(package) for node in ast.walk(tree) if isinstance(node, ast.Name)}
    assert not names & {"print", "open", "input"}
    assert not set(imports(package)) & {"os", "pathlib", "io", "logging", "importlib", "subprocess"}


@pytest.mark.parametrize("command", ["", "check", "admittance", "sweep", "plot", "table", "validate"])
def test_help_is_light(command):
    script = f"""
import sys
from crosscheck.cli import main
try:
    main({[*command.split(), "--help"]})
finally:
    print(sorted({{"scipy", "matplotlib"}} & set(sys.modules)))
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert result.stdout.startswith("usage: monopole")
    assert result.stdout.endswith("[]\n")
