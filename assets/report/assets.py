"""The assets of the report stage."""

from assets.steps import Step

STEPS: tuple[Step, ...] = ()
