"""Each study that was run."""

from assets.report.blocks import Block
from assets.report.run import Run
from assets.report.sections.proposals import proposals


def studies(run: Run) -> list[Block]:
    return [block for study in (proposals,) for block in study(run)]
