"""The two wheels, each unpacked by itself outside the checkout."""

import subprocess
import sys
import sysconfig
import zipfile

import pytest

import app.client
import app.schemas
import cutmerge_client
from tests.support import ROOT


def unpacked_wheel(project, folder):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=project, check=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder / "site")
    return folder / "site"


@pytest.fixture(scope="module")
def service_site(tmp_path_factory):
    return unpacked_wheel(ROOT, tmp_path_factory.mktemp("service"))


@pytest.fixture(scope="module")
def client_site(tmp_path_factory):
    return unpacked_wheel(ROOT / "client", tmp_path_factory.mktemp("client"))


def files(folder, pattern="**/*.*"):
    return {
        file.relative_to(folder) for file in folder.glob(pattern) if file.is_file() and file.suffix != ".pyc"
    }


def printed(code, *sites):
    """Runs with these folders installed, and this environment's libraries but not its cutmerge."""
    setup = "".join(f"site.addsitedir({str(site)!r}); " for site in sites)
    script = f"import site, sys; {setup}sys.path.append({sysconfig.get_path('purelib')!r}); {code}"
    ended = subprocess.run([sys.executable, "-I", "-S", "-c", script], capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr
    return ended.stdout.split()


def test_the_wheels_hold_every_file_of_the_packages_and_share_none(service_site, client_site):
    assert files(ROOT, "app/**/*.*") | files(ROOT, "workers/**/*.*") <= files(service_site)
    client = files(ROOT / "client", "cutmerge_client/**/*.*")
    assert client == files(service_site / "app" / "_bundled") <= files(client_site)
    assert files(service_site) & files(client_site) == set()


def test_the_client_works_beside_a_package_named_app(client_site, server, tmp_path):
    (tmp_path / "app").mkdir()
    (tmp_path / "app" / "__init__.py").write_text("OWNER = 'user'")
    request = (ROOT / "examples" / "kitchen.json").read_text()
    code = (
        f"import app, json, cutmerge_client as c; "
        f"job = c.Client({server.url!r}).solve(json.loads({request!r})); "
        "print(app.OWNER, job.result.outcome, *{'numpy', 'fastapi', 'redis'} & sys.modules.keys())"
    )
    assert printed(code, tmp_path, client_site) == ["user", "optimal"]


def test_the_service_alone_offers_both_names(service_site):
    code = "import cutmerge_client as c, app.client, app.schemas; "
    code += "print(c.Client is app.client.Client, c.Job is app.schemas.Job)"
    assert printed(code, service_site) == ["True", "True"]


@pytest.mark.parametrize("first", ["cutmerge_client", "cutmerge_client.schemas.job", "app.client"])
def test_a_folder_of_pip_install_target_offers_both_names(service_site, first):
    """Such a folder is only put on the path, so its .pth files are not read."""
    code = f"sys.path.insert(0, {str(service_site)!r}); import {first}, app.schemas, cutmerge_client as c; "
    assert printed(code + "print(c.Job is app.schemas.Job)") == ["True"]


def test_the_bundled_client_works_beside_a_package_named_app(service_site, tmp_path):
    (tmp_path / "app.py").write_text("OWNER = 'user'")
    code = "import cutmerge_client as c, app; print(app.OWNER, c.Client.__name__)"
    assert printed(code, tmp_path, service_site) == ["user", "Client"]


def test_the_service_runs_on_its_own_models_whatever_client_is_installed(service_site, client_site):
    code = "import app.cli.main, cutmerge_client; print(cutmerge_client.__file__.count('_bundled'))"
    assert printed(code, client_site, service_site) == ["1"]


def test_the_old_names_are_the_new_ones():
    old = {name: getattr(module, name) for module in (app.client, app.schemas) for name in module.__all__}
    assert old == {name: getattr(cutmerge_client, name) for name in cutmerge_client.__all__}


def test_every_public_name_of_release_1_0_is_kept():
    assert {"ApiError", "Client", "ClientError", "UnreachableError"} <= set(app.client.__all__)
    assert {
        "Element", "Evaluation", "Fault", "IncumbentRun", "Job", "JobEvent", "JobPage",
        "JobRequest", "JobSummary", "Milestone", "Pattern", "PatternBatch", "Pool", "PoolReceipt",
        "ProblemDetails", "Result", "Run", "Stock", "StoredPool",
    } <= set(app.schemas.__all__)  # fmt: skip
