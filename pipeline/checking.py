"""Finding every problem with a scenario and its inputs, without solving anything."""

import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from assets.errors import InputError
from assets.quality import QualityNote
from assets.steps import Step
from pipeline.build import Build, in_scenario_file
from pipeline.graph import STAGES, Graph
from pipeline.input_files import missing_files
from pipeline.reporter import Reporter
from pipeline.scenario_file import Reading, read_scenario

_CHECKED_STAGES = STAGES[: STAGES.index("fares")]


@dataclass(frozen=True)
class Findings:
    """`unchecked` steps could not run because of the problems."""

    error: InputError
    unchecked: list[str]
    notes: list[QualityNote]


def check_scenario(
    path: Path, overrides: Iterable[str], reporter: Reporter, steps: Iterable[Step] | None = None
) -> Findings:
    reading = read_scenario(path, overrides)
    missing = missing_files(reading.sources)
    problems = [*reading.problems, *missing]
    graph = Graph(reading.scenario, steps)
    unchecked, notes, failed = [], [], set()
    with tempfile.TemporaryDirectory(prefix="fare-alliance-check-") as scratch:
        build = Build(reading.scenario, str(path), graph, Path(scratch), reporter)
        for step in graph.steps.values():
            if step.stage not in _CHECKED_STAGES:
                continue
            if (
                _lacks_settings(step, reading)
                or any(problem.place in step.files for problem in missing)
                or any(parent.name in failed for parent in graph.parents(step))
            ):
                failed.add(step.name)
                unchecked.append(step.name)
                continue
            try:
                record, _ = build.run_step(step)
                notes += record.notes if record else []
            except InputError as error:
                failed.add(step.name)
                problems += error.problems
    return Findings(in_scenario_file(dict.fromkeys(problems), str(path)), unchecked, notes)


def _lacks_settings(step: Step, reading: Reading) -> bool:
    scenario = reading.scenario
    broken = reading.broken | ({"region"} if scenario.region is None else set())
    needed = {key.partition(".")[0] for key in step.settings}
    if scenario.market is not None:
        needed -= {"region"}
    return scenario.inputs is scenario.market is None or bool(needed & broken)
