"""Follow a recipe of docs/extending.md in a copy of the project."""

import re
import shutil
from pathlib import Path

ROOT = Path(__file__).parents[1]
MANUAL = (ROOT / "docs" / "extending.md").read_text(encoding="utf-8")


def follow(heading, folder):
    """Write the recipe's file into a copy and apply its diff. Returns how many lines that added or changed."""
    for name in ("synth", "pages", "assets"):
        shutil.copytree(ROOT / name, folder / name)
    recipe = MANUAL.partition(f"\n## {heading}\n")[2].partition("\n## ")[0]
    new_file, code = re.search(r"Write `(\S+)`:\n\n```python\n(.*?)```", recipe, re.DOTALL).groups()
    registry, diff = re.search(r"Register it in `(\S+)`:\n\n```diff\n(.*?)```", recipe, re.DOTALL).groups()
    assert not (folder / new_file).exists()
    (folder / new_file).write_text(code, encoding="utf-8")
    source = (folder / registry).read_text(encoding="utf-8")
    for hunk in diff.split("@@\n"):
        lines = hunk.splitlines(keepends=True)
        before, after = ("".join(line[1:] for line in lines if line[0] != left_out) for left_out in "+-")
        assert source.count(before) == 1
        source = source.replace(before, after)
    (folder / registry).write_text(source, encoding="utf-8")
    return sum(line.startswith("+") for line in diff.splitlines())
