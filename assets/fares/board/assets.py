"""The assets of the frontier, the rounded fares and the proposals."""

from assets.steps import Step

STEPS: tuple[Step, ...] = ()
