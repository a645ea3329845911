"""The assets of the studies."""

from assets.steps import Step

STEPS: tuple[Step, ...] = ()
