"""The command line. Standard output is strict JSON unless --text is given; bad input exits 2 with a message."""

import argparse
import io
import json
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from synth import api
from synth.display.designed import Designed
from synth.files import MAX_FILE_BYTES
from synth.jobs.settings import Settings
from synth.schema.errors import InputError
from synth.schema.text import ReaderOption, Value, worded_for
from synth.schema.types import Json
from synth.schema.validation import json_from
from synth.solvers.user.plugins import load_plugins
from synth.studies.papers.cases import PAPERS
from synth.studies.papers.text import as_text
from synth.version import __version__

_FILE_OPTIONS = {
    "columns": "each column's role, such as skip,amplitude,phase or x,y,z; or matrix",
    "amplitude_unit": "linear, db or power",
    "phase_unit": "deg or rad",
    "length_unit": "wavelength, m, cm or mm",
    "half": "the file is half of a symmetric array: centre-first or edge-first",
    "decimal": "point or comma",
}
_ELEMENT_OPTIONS = {
    "columns": "each column's role, such as theta,phi,skip,gain or theta,phi=0,phi=90",
    "gain_unit": "db, power or field",
    "angle_unit": "deg or rad",
    "angles_from": "broadside or horizon",
    "decimal": "point or comma",
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return the exit status: 0, 2 for bad input, or 130 after Ctrl-C."""
    flags = _parser().parse_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A Windows pipe has no θ.
        sys.stdout.reconfigure(errors="replace")
    try:
        output = flags.command(flags)
        if output is not None:
            print(output if isinstance(output, str) else json.dumps(output, allow_nan=False), flush=True)
    except InputError as error:
        print(f"array-synth: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader has gone, as `| head` does; keep Python from complaining again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="array-synth", description="Antenna-array pattern synthesis.")
    parser.add_argument("--version", action="version", version=f"array-synth {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    serve = commands.add_parser("serve", help="serve the dashboard")
    serve.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets other machines in (default 127.0.0.1)")
    serve.add_argument("--port", type=int, default=8050, help="default 8050")
    Settings.add_flags(serve)
    serve.set_defaults(command=_serve)

    worker = commands.add_parser("worker", help="work for a dashboard that has --redis-url")
    Settings.add_flags(worker)
    worker.set_defaults(command=_worker)

    run = commands.add_parser("run", help="run one spec and print the result")
    run.set_defaults(command=_run)

    compare = commands.add_parser("compare", help="compare algorithms on a spec's problem")
    compare.add_argument("--algorithms", default="ga,de,pso", help="two to eight, such as ga,de:f=0.5,de:f=0.9:cr=0.5")
    compare.add_argument("--runs", type=int, default=11, help="runs of each (default 11)")
    compare.set_defaults(command=_compare)
    for command in (run, compare):
        command.add_argument(
            "spec", nargs="?", metavar="SPEC.json", help="a spec or an earlier result; - reads standard input"
        )
        layout = command.add_argument_group("your own layout")
        layout.add_argument("--layout", metavar="FILE", help="positions that take the place of the spec's array")
        _add_corrections(layout, api.LAYOUT_CORRECTIONS)

    analyze = commands.add_parser("analyze", help="read a file of weights or positions and print its figures")
    analyze.add_argument("file", metavar="FILE")
    analyze.add_argument("--spacing", type=float, help="in wavelengths, for a file without positions (default 0.5)")
    _add_corrections(analyze, api.CORRECTIONS)
    analyze.add_argument("--phase-bits", type=int, metavar="B", help="the phases are the codes of B-bit shifters")
    analyze.add_argument("--conjugate", action="store_true", help="the weights are for receiving, as in y = w^H x")
    analyze.set_defaults(command=_analyze)
    for command in (run, compare, analyze):
        command.add_argument("--text", action="store_true", help="a summary to read instead of JSON")
        command.add_argument("--plot", metavar="FILE.html", type=_page_path, help="also write the plots, as a page")
        element = command.add_argument_group("your own element pattern")
        element.add_argument("--element", metavar="FILE", help="a table of angle and gain, for every element")
        for name, help_text in _ELEMENT_OPTIONS.items():
            element.add_argument(_flag(f"element_{name}"), metavar=name.split("_")[-1].upper(), help=help_text)

    reproduce = commands.add_parser("reproduce", help="print the papers' claims beside our results")
    reproduce.add_argument("--paper", type=int, action="append", help="its number; may be repeated (default all)")
    reproduce.add_argument("--text", action="store_true", help="a table to read instead of JSON")
    reproduce.set_defaults(command=_reproduce)
    for command in (compare, reproduce):
        command.add_argument("--workers", type=int, default=Settings().workers - 1, help="default: one a core, up to 8")
    return parser


def _add_corrections(command: argparse._ActionsContainer, names: list[str]) -> None:
    command.add_argument("--frequency", type=float, metavar="HZ", help="for positions in metres")
    command.add_argument("--wave-speed", type=float, metavar="M_PER_S", help="343 for sound in air (default: light's)")
    for name, help_text in _FILE_OPTIONS.items():
        if name in names:
            command.add_argument(_flag(name), help=help_text)
    command.add_argument("--shared-centre", action="store_true", help="with --half: the array has an odd N")


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _serve(flags: argparse.Namespace) -> None:
    from synth.web.app import create_app
    from synth.web.server.serving import serve

    serve(*create_app(Settings.from_flags(flags)), flags.host, flags.port)


def _worker(flags: argparse.Namespace) -> None:
    from synth.jobs.workers.remote import run_worker
    from synth.web.plans.work import execute

    settings = Settings.from_flags(flags)
    if settings.optimizers:
        load_plugins(settings.optimizers)
    run_worker(settings, execute)


def _page_path(text: str) -> Path:
    """The path for --plot, checked before the work begins.

    It must end in .html, which also keeps a slip from writing over the spec or the weights.
    """
    path = Path(text).expanduser()
    if path.suffix.lower() not in (".html", ".htm"):
        raise argparse.ArgumentTypeError(f"{text} must end in .html")
    if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
        raise argparse.ArgumentTypeError(f"{text} cannot be written; does its folder exist?")
    return path


def _reported(found: Designed, flags: argparse.Namespace) -> Json | str:
    if flags.plot:
        page = found.plot().to_html(config={"showSendToCloud": False, "displaylogo": False})
        try:
            flags.plot.write_text(page, encoding="utf-8")
        except OSError as error:
            # The figures are still worth having.
            print(found if flags.text else json.dumps(found.to_dict()))
            raise InputError(f"Cannot write {flags.plot}: {error.strerror}.", code="unwritable") from None
    return str(found) if flags.text else found.to_dict()


def _run(flags: argparse.Namespace) -> Json | str:
    return _reported(api.run(_spec(flags), progress=_progress()), flags)


def _compare(flags: argparse.Namespace) -> Json | str:
    algorithms = [_algorithm(text) for text in flags.algorithms.split(",")]
    spec = _spec(flags)
    return _reported(api.compare(spec, algorithms, flags.runs, workers=flags.workers, progress=_progress()), flags)


def _analyze(flags: argparse.Namespace) -> Json | str:
    corrections = {name: getattr(flags, name) for name in api.CORRECTIONS}
    analysis = api.analyze(flags.file, flags.spacing, flags.frequency, element=_element(flags), **corrections)
    return _reported(analysis, flags)


def _reproduce(flags: argparse.Namespace) -> Json | str:
    rows = api.reproduce(flags.paper or list(PAPERS), workers=flags.workers, progress=_progress())
    return as_text(rows) if flags.text else {"rows": rows}


def _algorithm(text: str) -> Json:
    name, *settings = text.strip().split(":")
    algorithm: Json = {"name": name}
    for setting in settings:
        key, equals, value = setting.partition("=")
        if not equals:
            message = f"--algorithms has '{setting}'; write a parameter as name=value, such as de:f=0.5."
            raise InputError(message, code="wrong_type", path="algorithms")
        algorithm[key] = value
        if key != "label":
            with suppress(ValueError):
                algorithm[key] = float(value)
    return algorithm


def _spec(flags: argparse.Namespace) -> Json:
    spec, element = _spec_with_layout(flags), _element(flags)
    array = spec.get("array", {})
    # An array that is no object is left for the spec's own check to refuse.
    return {**spec, "array": {**array, "element": element}} if element and isinstance(array, dict) else spec


def _element(flags: argparse.Namespace) -> Json | None:
    corrections = {name: getattr(flags, f"element_{name}") for name in _ELEMENT_OPTIONS}
    if flags.element is None:
        if given := next((f"element_{name}" for name, value in corrections.items() if value is not None), None):
            message = f"{_flag(given)} says how to read an element's pattern, so it needs --element FILE."
            raise InputError(message, code="does_not_apply", path=given)
        return None
    try:
        pattern = api.read_element(flags.element, flags.frequency, **corrections)
    except InputError as error:
        if error.code == "unreadable":
            raise
        raise InputError(f"{flags.element}: {worded_for(_element_flag, error.text)}", code=error.code) from None
    print(f"{flags.element}: {' '.join(worded_for(_element_flag, pattern.notes))}", file=sys.stderr)
    return pattern.element


def _element_flag(value: Value) -> str | None:
    """The --element flag for a reader's option, since "the columns option" would be taken to mean --columns."""
    name = value.name.lower() if isinstance(value, ReaderOption) else None
    if name == "frequency":
        return _flag(name)
    return _flag(f"element_{name}") if name in _ELEMENT_OPTIONS else None


def _spec_with_layout(flags: argparse.Namespace) -> Json:
    corrections = {name: getattr(flags, name) for name in ("frequency", *api.LAYOUT_CORRECTIONS)}
    if flags.layout is None:
        if flags.spec is None and flags.element is None:
            raise InputError("Give SPEC.json, or --layout FILE, or both.", code="missing_field", path="spec")
        if flags.element is not None:
            del corrections["frequency"]  # It also chooses among the element's patterns.
        if given := next((name for name, value in corrections.items() if value not in (None, False)), None):
            message = f"{_flag(given)} says how to read a layout, so it needs --layout FILE."
            raise InputError(message, code="does_not_apply", path=given)
        return {} if flags.spec is None else _read_spec(flags.spec)
    spec = {} if flags.spec is None else _read_spec(flags.spec)
    layout = api.read_layout(flags.layout, **corrections)
    print(f"{flags.layout}: {' '.join(layout.notes)}", file=sys.stderr)
    array = {"kind": "custom", "positions": layout.positions}
    if isinstance(spec.get("array"), dict) and "element" in spec["array"]:
        array["element"] = spec["array"]["element"]
    return {**spec, "array": array}


def _read_spec(path: str) -> Json:
    content = sys.stdin.buffer.read(MAX_FILE_BYTES + 1) if path == "-" else api.read_file(path)
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"{path} is larger than the limit of 5 MB.", code="too_large")
    data = json_from(content, path)
    spec: Json = data["spec"] if "spec" in data and "metrics" in data else data
    return spec


def _progress() -> api.Progress:
    if not sys.stderr.isatty():
        return None
    shown = -1

    def show(share: float) -> None:
        nonlocal shown
        if (percent := int(100 * share)) != shown:
            shown = percent
            print("     " if percent >= 100 else f"{percent:3d} %", end="\r", file=sys.stderr, flush=True)

    return show
