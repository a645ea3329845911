"""The assets of the routes stage."""

from assets.steps import Step

STEPS: tuple[Step, ...] = ()
