"""The optional studies."""

from assets.scenario.base import Section


class Studies(Section):
    pass
