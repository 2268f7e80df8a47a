"""What the pages are sent has exactly the keys of its type, and the scripts know those types."""

import base64
import json
import shutil
import zlib

import diskcache
import pytest
from pydantic import TypeAdapter, ValidationError

from synth.jobs.protocol import status
from synth.web import typescript
from synth.web.forms.setups import plan_for
from synth.web.messages.jobs import JobStatus
from synth.web.plans.work import execute
from synth.web.server.routes import REPLIES
from tests.promises.releases import each_release, lost_fields
from tests.servers import ROOT
from tests.web.conftest import assert_is_exactly

QUICK = {"array": {"n": 8}, "evaluations": 200}
RESULT = ROOT / "tests/promises/stored/0.1.0/results/amplitude-null.json"
WEIGHTS = {"positions": [[0, 0], [0.5, 0]], "amplitudes": [1, 1], "phases_deg": [0, 0]}
REQUESTS = {
    "preview": {"page": "explore", "draft": {"hardware": {"phase_error_deg": 3}}},
    "link": {"page": "compare", "token": "v1." + base64.urlsafe_b64encode(zlib.compress(b"{}")).decode().rstrip("=")},
    "save_lecture": {"lecture": {"title": "Arrays", "steps": [{"page": "explore"}]}},
    "open_lecture": {"token": "papers"},
    "step_controls": {"page": "compare", "setup": {}},
    "sweep_values": {"axis": "parameter", "draft": {"mode": "sweep"}},
    "lesson_picture": {"name": "taper"},
    "terrain": {"landscape": "one"},
    "qr": {"url": "a link"},
    "papers": {},
    "weights": {"content": base64.b64encode(b"1 2 1").decode()},
    "layout": {"content": base64.b64encode(b"0 0.5 1").decode()},
    "columns": {"content": base64.b64encode(b"0 0.5 1").decode()},
    "element": {"content": base64.b64encode(b"0 0\n90 -9").decode()},
    "result": {"content": base64.b64encode(RESULT.read_bytes()).decode()},
    "export": {"form": "hfss", "weights": WEIGHTS},
    "table": {"header": ["a"], "rows": [[1]]},
}


def test_the_scripts_types_are_the_generated_ones():
    stored = (ROOT / "assets/js/messages.d.ts").read_text(encoding="utf-8")
    assert stored == typescript.messages(), "Run: python -m synth.web.typescript > assets/js/messages.d.ts"


@pytest.mark.parametrize("route", REPLIES)
def test_every_route_answers_with_its_type(call, route):
    """`call` checks the type of every reply, in the other tests too."""
    assert "error" not in call(route, **REQUESTS[route])


def test_a_key_too_many_or_too_few_is_noticed_at_any_depth(call):
    reply = call("preview", page="synthesis", draft={})
    reference = reply["scene"]["reference"]
    for holder in (reply, reference, reference["metrics"]):
        holder["stray"] = 1
        with pytest.raises((AssertionError, ValidationError)):
            assert_is_exactly(REPLIES["preview"], reply)
        del holder["stray"]
        key, value = holder.popitem()
        with pytest.raises((AssertionError, ValidationError)):
            assert_is_exactly(REPLIES["preview"], reply)
        holder[key] = value


def views_of(kind, payload):
    """A job's views, as its first few tasks report and finish. The last goes first, since any order can happen."""
    plan, finished, views = plan_for(kind, payload), {}, []
    for index, task in reversed(list(enumerate(plan.tasks[:5]))):
        reports = []
        result = execute(task.payload, reports.append, lambda: False)
        views += [plan.view(finished, {index: report}) for report in reports]
        finished[index] = result
        views.append(plan.view(finished, {}))
    return views


@pytest.mark.parametrize(
    ("kind", "payload"),
    [
        ("synthesis", QUICK),
        ("synthesis", {**QUICK, "array": {"kind": "rectangular", "nx": 4, "ny": 4, "spacing": 1.1}}),
        ("synthesis", {**QUICK, "control": {"kind": "phase"}, "goal": {"nulls": [{"depth_db": -180}]}}),
        ("compare", {"spec": QUICK, "lineup": {"runs": 2}}),
        ("compare", {"spec": QUICK, "mode": "sweep"}),
        ("papers", {"papers": [1]}),
    ],
)
def test_every_view_of_a_job_has_its_type(kind, payload):
    views = views_of(kind, payload)
    assert len(views) >= 3
    for view in views:
        assert_is_exactly(JobStatus, json.loads(json.dumps(status("a" * 32, "running", view=view))))


@each_release
def test_the_jobs_that_a_release_stored_still_fit_the_types(release, tmp_path):
    """So a key that is added to a view has to be NotRequired, and the checked scripts have to do without it."""
    with diskcache.Cache(shutil.copytree(release / "cache" / "journal", tmp_path / "journal")) as cache:
        # Reading by key would pass over the jobs that have expired since.
        records = [json.loads(zlib.decompress(value)) for (value,) in cache._sql("SELECT value FROM Cache")]
    statuses = [record["status"] for record in records if "status" in record]
    assert len(statuses) >= 4
    for stored in statuses:
        assert lost_fields(stored, TypeAdapter(JobStatus).validate_python(stored, strict=True)) == []
