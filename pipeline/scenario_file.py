"""Reading a scenario file."""

import tomllib
from collections.abc import Iterable
from pathlib import Path

from pydantic import ValidationError

from assets.errors import InputError, Problem
from assets.scenario import Scenario
from pipeline.locations import is_address


def load_scenario(path: str | Path, overrides: Iterable[str] = ()) -> Scenario:
    """The checked scenario with absolute paths. `overrides` are `key=value`, as for `--set`."""
    path = Path(path)
    data = tomllib.loads(path.read_text())
    data.setdefault("name", path.stem)
    for override in overrides:
        key, _, text = override.partition("=")
        try:
            value = tomllib.loads(f"v = {text}")["v"]
        except tomllib.TOMLDecodeError:
            value = text
        *parents, last = key.strip().split(".")
        table = data
        for parent in parents:
            table = table.setdefault(parent, {})
        table[last] = value
    try:
        scenario = Scenario.model_validate(data)
    except ValidationError as error:
        raise InputError(
            *(
                Problem(str(path), ".".join(map(str, each["loc"])), each["msg"], "Correct it.")
                for each in error.errors()
            )
        ) from None
    return scenario.with_sources(
        lambda source: source if is_address(source) else str((path.parent / source).resolve())
    )
