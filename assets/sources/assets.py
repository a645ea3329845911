"""The assets of the sources stage."""

from assets.steps import Step

STEPS: tuple[Step, ...] = ()
