"""The assets of the region stage."""

from assets.steps import Step

STEPS: tuple[Step, ...] = ()
