import os
import shutil
import socket
import subprocess
from contextlib import suppress

# Two test processes share two cores, and BLAS threads would only fight over them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import HealthCheck, settings
from playwright.sync_api import expect, sync_playwright
from redis import Redis, RedisError

from tests.jobs.support import eventually
from tests.servers import launch_browser

settings.register_profile(
    "quick", derandomize=True, deadline=None, max_examples=30, database=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("quick"), derandomize=False, max_examples=1000)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))
expect.set_options(timeout=45_000)


#: These start browsers, servers or other processes throughout.
SLOW_PLACES = {"browser", "jobs", "test_dashboard.py", "test_delivery.py", "test_recipes.py"}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if SLOW_PLACES & {item.path.name, item.path.parent.name}:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield launch_browser(playwright)


@pytest.fixture
def redis_server(tmp_path):
    if not shutil.which("redis-server") and not os.environ.get("CI"):
        pytest.skip("redis-server is not installed")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL) as server:
        server.url = f"redis://127.0.0.1:{port}/0"

        def answers():
            with suppress(RedisError), Redis.from_url(server.url) as redis:
                return redis.ping()

        try:
            eventually(answers)
            yield server
        finally:
            server.kill()
