"""The examples of the manual and the docstrings do what they say."""

import doctest
import re
from pathlib import Path

import psq

ROOT = Path(__file__).parents[2]


def test_the_manual(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", page, re.DOTALL))
    test = doctest.DocTestParser().get_doctest(examples, {}, "python.md", None, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test)
    assert outcome.failed == 0 and outcome.attempted > 20


def test_the_readmes():
    for readme in (ROOT / "README.md", ROOT / "python" / "README.md"):
        [example] = re.findall(
            r"```python\n(.*?)```", readme.read_text(encoding="utf-8"), re.DOTALL
        )
        names = {}
        exec(example, names)
        assert len(names["core"]) == 10


def test_the_docstrings():
    assert doctest.testmod(psq) == (0, 3)
    for name in psq.__all__:
        public = getattr(psq, name)
        members = [member for key, member in vars(public).items() if not key.startswith("_")]
        described = [it for it in members if callable(it) or isinstance(it, property | classmethod)]
        assert all(it.__doc__ for it in [public, *described]), name
