"""The assets of the demand stage."""

from assets.steps import Step

STEPS: tuple[Step, ...] = ()
