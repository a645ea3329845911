"""Starting Dagster's web server and daemon."""

import contextlib
import os
import signal
import socket
import subprocess
import sys
from pathlib import Path

from assets.errors import InputError, bad_input
from pipeline.build import Build
from pipeline.folder import locked
from pipeline.orchestration.catalog import SCENARIOS_VARIABLE, load_projects, scenario_paths
from pipeline.orchestration.in_process import materialize
from pipeline.orchestration.instance import prepare_home
from pipeline.orchestration.project import Project
from pipeline.reporter import Reporter

HOST = "127.0.0.1"


def serve(named: list[Path], port: int) -> int:
    reporter = Reporter()
    projects, broken = load_projects(named or scenario_paths())
    if not projects:
        raise InputError(*(problem for error in broken.values() for problem in error.problems))
    for error in broken.values():
        reporter.warn(f"A scenario is left out. {error}")
    _refuse_busy_port(port)
    for project in projects:
        introduce_results(project, reporter)
    environment = os.environ | {
        "DAGSTER_HOME": str(prepare_home()),
        "DAGSTER_DISABLE_TELEMETRY": "1",
    }
    if named:
        environment[SCENARIOS_VARIABLE] = os.pathsep.join(map(str, named))
    # Dagster starts its own commands by name. -P keeps a user's `assets` folder from hiding ours.
    environment["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])
    environment["PYTHONSAFEPATH"] = "1"
    command = [sys.executable, "-m", "dagster", "dev", "-m", "pipeline.definitions"]
    command += ["--host", HOST, "--port", str(port), "--log-level", "warning"]
    print(f"Dagster's UI is starting at http://{HOST}:{port}. Ctrl-C stops it.", flush=True)
    with subprocess.Popen(command, env=environment) as server:
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: server.terminate())
        return server.wait()


def introduce_results(project: Project, reporter: Reporter) -> None:
    """Show results that were built elsewhere, or copied here, as materialized. Builds nothing."""
    if project.out.is_dir():
        with contextlib.suppress(InputError), locked(project.out):
            build = Build(
                project.scenario(), str(project.path), project.graph, project.out, reporter
            )
            materialize(build, set(), recorded=True)


def _refuse_busy_port(port: int) -> None:
    try:
        socket.create_server((HOST, port)).close()
    except OSError as error:
        cause = f"port {port} cannot be used ({os.strerror(error.errno or 0)})."
        raise bad_input("--port", "", cause, "Choose another with --port.") from None
