"""The rules on who may import whom."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

import crosscheck
import fastpath
import reference

#: From the top down. A package may import those after it. Modules directly inside a top-level package come first.
LAYERS = {
    "reference": ["report", "near", "surroundings", "solver", "numerics", "problem"],
    "fastpath": ["report", "near", "surroundings", "solver", "numerics"],
    "crosscheck": [
        *("cli", "validation", "plots", "survey", "checks", "witnesses", "tables", "readers"),
        *("quantities", "analysis", "description", "runtime"),
    ],
}
PACKAGES = [reference, fastpath, crosscheck]


def trees(package):
    """Each module's name, the package that its relative imports start from, and its syntax."""
    root = Path(package.__file__).parent
    top = root.parents[package.__name__.count(".")]
    for path in root.rglob("*.py"):
        home = ".".join(path.parent.relative_to(top).parts)
        yield home if path.stem == "__init__" else f"{home}.{path.stem}", home, ast.parse(path.read_text("utf-8"))


def graph(package):
    """What each module imports, wherever in it the statement stands."""
    modules = {name: (home, tree) for name, home, tree in trees(package)}
    edges = {name: set() for name in modules}
    for name, (home, tree) in modules.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Import):
                edges[name] |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                base = resolve_name("." * node.level + (node.module or ""), home)
                edges[name] |= {full if (full := f"{base}.{alias.name}") in modules else base for alias in node.names}
    return edges


def imports(package):
    return set().union(*graph(package).values())


def upward(edges, layers):
    def depth(name):
        part = [*name.split("."), None][1]
        return layers.index(part) if part in layers else -1

    pairs = ((name, other) for name, others in edges.items() for other in others if other in edges)
    return sorted((name, other) for name, other in pairs if depth(other) < depth(name))


@pytest.mark.slow
@pytest.mark.parametrize("package", PACKAGES)
def test_no_import_runs_upwards(package):
    layers = LAYERS[package.__name__]
    assert {path.parent.name for path in Path(package.__file__).parent.glob("*/__init__.py")} == set(layers)
    assert upward(graph(package), layers) == []


@pytest.mark.slow
@pytest.mark.parametrize("package", PACKAGES)
def test_no_imports_run_in_a_circle(package):
    edges = graph(package)
    assert set(TopologicalSorter(edges).static_order()) >= set(edges)


def test_the_evidence_names_its_package_and_so_has_no_fallback():
    edges = graph(crosscheck)
    reached = {name for name in edges if name.split(".")[1:2] in (["checks"], ["survey"], ["tables"], ["witnesses"])}
    while more := set().union(*(edges.get(name, set()) for name in reached)) - reached:
        reached |= more
    assert "crosscheck.analysis.cavity" in reached and "crosscheck.analysis.values" not in reached


def test_an_upward_import_would_be_seen():
    edges = {"p.top": {"p.low.x"}, "p.low.x": {"p.high.y", "p.top"}, "p.high.y": set()}
    assert upward(edges, ["high", "low"]) == [("p.low.x", "p.high.y"), ("p.low.x", "p.top")]


def outside(package):
    return {name.split(".")[0] for name in imports(package)} - set(sys.stdlib_module_names) - {package.__name__}


def test_reference_stands_alone():
    assert outside(reference) == {"mpmath", "numpy"}


def test_fastpath_takes_only_the_problem_from_reference():
    assert outside(fastpath) == {"numpy", "scipy", "joblib", "reference"}
    assert all(name.startswith("reference.problem") for name in imports(fastpath) if name.startswith("reference"))


def test_the_problem_holds_no_numerics():
    assert all(
        name.startswith("reference.problem") for name in imports(reference.problem) if name.startswith("reference")
    )


@pytest.mark.parametrize("package", [reference, fastpath])
def test_only_crosscheck_reads_or_prints(package):
    calls = (node.func for *_, tree in trees(package) for node in ast.walk(tree) if isinstance(node, ast.Call))
    names = {function.id for function in calls if isinstance(function, ast.Name)}
    assert not names & {"print", "open", "input"}
    assert not set(imports(package)) & {"os", "pathlib", "io", "logging", "importlib", "subprocess"}


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    ["", "check", "admittance", "sweep", "plot", "table", "validate", "resonances", "pulse", "current", "pattern"],
)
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
