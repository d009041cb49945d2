"""The compose file's commands, run as plain processes against redis-server."""

import subprocess
import sys

import yaml

from benchmarks.harness import CUTMERGE, clean_environment, free_port, wait_for
from tests.support import ROOT, has_ended, job_when, small, submit

COMPOSE = ROOT / "docker-compose.yml"


def test_the_compose_file_fits_the_compose_schema():
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec", COMPOSE]
    assert subprocess.run(command).returncode == 0


def test_the_compose_services_work_together(start_server, program, tmp_path):
    services, port, password = yaml.safe_load(COMPOSE.read_text())["services"], free_port(), "not-for-logs"
    places = {
        "redis-server": program("redis-server"),
        "/etc/redis.conf": ROOT / "docker/redis.conf",
        "${REDIS_PASSWORD}": password,
    }
    redis_command = [places.get(word, word) for word in services["redis"]["command"]] + [
        "--bind",
        "127.0.0.1",
        "--port",
        str(port),
    ]
    url = f"redis://:{password}@127.0.0.1:{port}/0"
    environment = clean_environment(redis_url=url, log_level="debug")
    health_check = [CUTMERGE, *services["worker"]["healthcheck"]["test"][2:]]
    started = [subprocess.Popen(redis_command, cwd=tmp_path, stdout=subprocess.DEVNULL)]
    try:
        api = start_server(workers=0, redis_url=url, log_level="debug")
        job = submit(api, small())
        assert subprocess.run(health_check, env=environment).returncode == 1
        started[0].kill()
        started[0].wait()
        with api.log_file.open("ab") as log:
            started.append(
                subprocess.Popen([CUTMERGE, *services["worker"]["command"]], env=environment, stderr=log)
            )
        wait_for(lambda: "waiting for the store" in api.log_file.read_text())
        started.append(subprocess.Popen(redis_command, cwd=tmp_path, stdout=subprocess.DEVNULL))
        assert job_when(api, job["id"], has_ended)["status"] == "done"
        assert subprocess.run(health_check, env=environment).returncode == 0
        started[1].terminate()
        assert started[1].wait(30) == 0
        assert password not in api.log_file.read_text()
        assert "may lose" not in api.log_file.read_text()
    finally:
        for process in started:
            process.kill()
            process.wait()
