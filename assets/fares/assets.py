"""The assets of the fares stage."""

from assets.steps import Step

STEPS: tuple[Step, ...] = ()
