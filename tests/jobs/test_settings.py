import os
from argparse import ArgumentParser
from dataclasses import fields
from pathlib import Path

import pytest

from synth.jobs.settings import Settings
from synth.schema.errors import InputError


def from_flags(*arguments):
    parser = ArgumentParser()
    Settings.add_flags(parser)
    return Settings.from_flags(parser.parse_args(arguments))


def test_a_flag_beats_a_variable_which_beats_the_default(monkeypatch):
    monkeypatch.setenv("ARRAY_SYNTH_WORKERS", "5")
    monkeypatch.setenv("ARRAY_SYNTH_TIME_LIMIT", "1.5")
    settings = from_flags("--workers", "2", "--cache-dir", "here")
    assert (settings.workers, settings.time_limit, settings.max_queue) == (2, 1.5, 500)
    assert settings.cache_dir == Path("here")
    assert Settings.from_environment().workers == 5


@pytest.mark.parametrize(
    ("flag", "value"),
    [
        ("--workers", "0"),
        ("--max-queue", "1.5"),
        ("--time-limit", "nan"),
        ("--redis-url", "localhost"),
        ("--url-prefix", "https://uni.example/synth/"),
        ("--url-prefix", "/a/../"),
        ("--url-prefix", '/a"b/'),
        ("--trusted-proxy", "nginx"),
    ],
)
def test_a_bad_value_names_its_setting(flag, value):
    with pytest.raises(InputError, match=f"{flag} .* must be"):
        from_flags(flag, value)


@pytest.mark.parametrize("text", ["a@b/c d", "/a@b/c d", "/a%40b/c%20d/", "//a@b//c d/"])
def test_a_prefix_has_one_spelling(text):
    assert from_flags("--url-prefix", text).url_prefix == "/a@b/c d/"


@pytest.mark.skipif(os.name == "nt", reason="checks POSIX permissions")
@pytest.mark.parametrize("folder", ["~/x", "$HOME/x"])
def test_a_cache_in_the_home_folder_is_there_and_private(make_queue, monkeypatch, tmp_path, folder):
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.setenv("ARRAY_SYNTH_CACHE_DIR", folder)
    assert Settings.from_environment().cache_dir == from_flags(f"--cache-dir={folder}").cache_dir == tmp_path / "home/x"
    queue = make_queue(cache_dir=Path(folder))
    queue.start()
    queue.close()
    assert {database.parent.stat().st_mode & 0o777 for database in tmp_path.glob("home/x/*/cache.db")} == {0o700}
    assert not Path(folder).exists()


def test_the_manual_lists_every_setting():
    manual = (Path(__file__).parents[2] / "docs/hosting.md").read_text(encoding="utf-8")
    assert [s.name for s in fields(Settings) if f"`ARRAY_SYNTH_{s.name.upper()}`" not in manual] == []
