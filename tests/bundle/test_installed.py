"""Installed from a git URL, by way of a wheel, poibin builds and serves outside the checkout."""

import os
import re
import shutil
import subprocess
import sys
import urllib.request
from pathlib import Path

import pytest

from poibin.bundle.tools import pip_command

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The command that runs the installed copy, and the options to run it with."""
    repository, site = tmp_path_factory.mktemp("repository"), tmp_path_factory.mktemp("site packages é")
    for name in ("poibin", "static", "build"):
        shutil.copytree(ROOT / name, repository / name)
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, repository)
    git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for arguments in (["init"], ["add", "."], ["-c", "commit.gpgsign=false", "commit", "-m", "Test"]):
        subprocess.run([*git, *arguments], check=True, capture_output=True)
    install = ["install", "--quiet", "--no-deps", "--target", site, f"git+{repository.as_uri()}"]
    subprocess.run([*pip_command(), *install], check=True)

    environment = {"POIBIN_SOURCE": "registry", **os.environ, "PYTHONPATH": str(site)}
    options = {"env": environment, "cwd": tmp_path_factory.mktemp("elsewhere"), "text": True}
    where = subprocess.check_output([sys.executable, "-c", "import poibin.resources as r; print(r.BUILD)"], **options)
    assert Path(where.strip()).is_relative_to(site)
    return [sys.executable, "-c", "import sys, poibin.cli; sys.exit(poibin.cli.main())"], options


def test_build_and_then_serve(installed):
    poibin, options = installed
    subprocess.run([*poibin, "build", "--out", "my site"], check=True, **options)
    out = options["cwd"] / "my site"
    assert (out / "poibin.html").stat().st_size > 10e6
    assert re.search(r"poibin\n=+\n\nMIT License\s+Copyright", (out / "LICENCES.txt").read_text(encoding="utf-8"))

    serve = [*poibin, "serve", "--out", "my site", "--port", "0", "--no-browser"]
    with subprocess.Popen(serve, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, **options) as server:
        try:
            # The first line, because there is nothing to build.
            address = re.match(r"Serving at (http://127\.0\.0\.1:\S+)", server.stdout.readline())[1]
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address) as response:
                assert response.read() == (out / "index.html").read_bytes()
        finally:
            server.terminate()
