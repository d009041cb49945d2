"""How long a newcomer waits: from `cutmerge serve`, with nothing compiled, to the end of the first job.

    python -m benchmarks.first_answer [--against OTHER/.venv/bin/cutmerge] [REQUEST.json ...]

With `--against`, another installation answers the same requests, and the ratio is shown.
"""

import argparse
import subprocess
import tempfile
import time
from pathlib import Path

import httpx

from benchmarks.harness import CUTMERGE, clean_environment, free_port, wait_for

EXAMPLES = Path(__file__).parent.parent / "examples"
PATIENCE_SECONDS = 900


def seconds_to_answers(command: str, requests: list[Path]) -> list[float]:
    """Since the start, for each request. They are sent at once, and one worker takes them in order."""
    port = free_port()
    with tempfile.TemporaryDirectory() as folder, httpx.Client(base_url=f"http://127.0.0.1:{port}") as http:
        environment = clean_environment(port=port, data_dir=Path(folder, "data"), workers=1)
        environment["NUMBA_CACHE_DIR"] = str(Path(folder, "kernels"))
        started, quiet = time.monotonic(), subprocess.DEVNULL
        with subprocess.Popen(
            [command, "serve"], env=environment, cwd=folder, stdout=quiet, stderr=quiet
        ) as serve:
            try:
                wait_for(lambda: http.get("/healthz").is_success)
                jobs = [
                    http.post("/v1/jobs", content=file.read_bytes()).raise_for_status() for file in requests
                ]
                return [_ended_at(http, job.json()["id"]) - started for job in jobs]
            finally:
                serve.terminate()


def _ended_at(http: httpx.Client, job_id: str) -> float:
    def ended_job() -> dict[str, object] | None:
        job = http.get(f"/v1/jobs/{job_id}", params={"wait": 30}, timeout=60).json()
        return job if job["finished_at"] else None

    if (job := wait_for(ended_job, PATIENCE_SECONDS))["status"] != "done":
        raise RuntimeError(f"the job did not end well: {job}")
    return time.monotonic()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    examples = [EXAMPLES / "kitchen.json", EXAMPLES / "wardrobe.json"]
    parser.add_argument(
        "requests", nargs="*", type=Path, default=examples, help="default: a pool, then sizes"
    )
    parser.add_argument("--against", help="the `cutmerge` command of another installation")
    arguments = parser.parse_args()
    own = seconds_to_answers(CUTMERGE, arguments.requests)
    others = seconds_to_answers(arguments.against, arguments.requests) if arguments.against else None
    for number, (file, seconds) in enumerate(zip(arguments.requests, own, strict=True)):
        ratio = f", against {others[number]:.1f} s: {seconds / others[number]:.2f} times" if others else ""
        print(f"{file.name}: {seconds:.1f} s{ratio}")


if __name__ == "__main__":
    main()
