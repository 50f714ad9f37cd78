"""Every example in the README, the docs and the docstrings is run."""

import doctest
import pkgutil
import re
import shlex
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import programs
import pytest

import crosscheck
import fastpath
import reference
from crosscheck import cli

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r'^```(\w*)(?: title="(\S+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_console(text):
    for command, expected in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
        environment = programs.need(*(name for name, sign in programs.IN_COMMANDS.items() if sign in command))
        result = subprocess.run(["bash", "-c", command], capture_output=True, text=True, env=environment, timeout=600)
        assert "command not found" not in result.stderr, result.stderr
        assert "Traceback" not in result.stderr, result.stderr
        assert result.returncode < 2, result.stderr
        assert doctest.OutputChecker().check_output(expected, result.stdout, FLAGS), f"$ {command}\n{result.stdout}"


def parse_only(text):
    """Installations and long runs are not repeated here, but their options must exist."""
    for line in text.replace("\\\n", " ").splitlines():
        if match := re.search(r"(?:^|&& |/)monopole ([^|>&]*)", line):
            words = shlex.split(match[1], comments=True)
            assert cli.parser_of(words[0]).parse_words(words[1:]).run


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    """A page is run as far as the first example that needs a program which is not installed."""
    shutil.copytree(ROOT / "docs" / "examples", tmp_path / "docs" / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    names = {"__name__": "__main__"}
    for language, title, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if title:
            Path(title).write_text(text, encoding="utf-8")
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
            assert not doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed
            names = test.globs
        elif language == "console":
            run_console(text)
        elif language == "sh":
            parse_only(text)
        else:
            assert language in ("text", "math", "json", "csv"), f"a {language} block that nothing runs"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#\s]+\.\w+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_overview_lists_every_page():
    overview = ROOT / "docs" / "index.md"
    links = re.findall(r"\]\((\S+\.md)\)", overview.read_text(encoding="utf-8"))
    assert {overview.parent / link for link in links} == set(PAGES[1:]) - {overview}


def test_the_readmes_links_lead_to_headings():
    """The site's strict build checks this for the other pages."""
    links = re.findall(r"\]\((\S+\.md)#(\S+?)\)", PAGES[0].read_text(encoding="utf-8"))
    assert links
    for path, anchor in links:
        headings = re.findall(r"^#+ (.*)", (ROOT / path).read_text(encoding="utf-8"), re.MULTILINE)
        assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


@pytest.mark.slow
@pytest.mark.parametrize("package", [reference, fastpath, crosscheck], ids=lambda package: package.__name__)
def test_docstrings(package):
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        import_module(module.name)
        assert not doctest.testmod(sys.modules[module.name], optionflags=FLAGS).failed


@pytest.mark.parametrize("picture", sorted((ROOT / "docs" / "images").iterdir()), ids=lambda path: path.name)
def test_a_picture_is_of_the_kind_that_its_name_says(picture):
    """A browser shows nothing for an SVG that is named as a PNG, and the site still builds."""
    assert {".png": b"\x89PNG", ".svg": b"<svg"}[picture.suffix] in picture.read_bytes()[:500]
