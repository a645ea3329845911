"""Fitting names into charts and maps."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

Box = tuple[float, float, float, float]  # least x and y, then greatest
LONGEST = 28


def shortened(label: str) -> str:
    """One line that XML can hold. Its end is kept, since a caution may stand there."""
    line = "".join(each if each.isprintable() else " " for each in label)
    return line if len(line) <= LONGEST else f"{line[: LONGEST - 15]}…{line[-14:]}"


def text_width(text: str, size: float) -> float:
    """An estimate: the reader's browser chooses the font."""
    wide = sum(each.isupper() + 1.5 * (each in "mwMW") + 2 * (ord(each) > 0x2E80) for each in text)
    narrow = sum(each in "ijlrtf., " for each in text)
    return size * (0.6 * len(text) + 0.2 * (wide - narrow))


def _overlap(one: Box, other: Box) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


@dataclass(frozen=True)
class Label:
    """`x` and `y` are its centre. `leader` runs from its point to its edge."""

    text: str
    x: float
    y: float
    leader: tuple[tuple[float, float], tuple[float, float]]


def _places(text: str, x: float, y: float, size: float, reach: float) -> Iterator[Box]:
    """Boxes for a label, from the nearest to its point outwards."""
    half, rise = text_width(text, size) / 2, size * 0.55
    for gap in (reach, reach + size, reach + 2.2 * size, reach + 3.5 * size):
        across, up = half + gap, rise + gap
        corners = [(side * (half + gap / 2), end * up) for side in (1, -1) for end in (1, -1)]
        for dx, dy in [(0, up), (0, -up), (across, 0), (-across, 0), *corners]:
            yield x + dx - half, y + dy - rise, x + dx + half, y + dy + rise


def spread(
    points: Sequence[tuple[str, float, float]], size: float, frame: Box, reach: float = 6
) -> Iterator[Label]:
    """Labels that cover no point and no other label. One with no room is left out."""
    taken: list[Box] = [(x - reach, y - reach, x + reach, y + reach) for _, x, y in points]
    for place, (text, x, y) in enumerate(points):
        others = taken[:place] + taken[place + 1 :]
        for box in _places(text, x, y, size, reach):
            left, low, right, high = box
            inside = frame[0] <= left and frame[1] <= low and right <= frame[2] and high <= frame[3]
            edge = (min(max(x, left), right), min(max(y, low), high))
            leader = (min(x, edge[0]), min(y, edge[1]), max(x, edge[0]), max(y, edge[1]))
            crosses = any(_overlap(leader, other) for other in taken[len(points) :])
            if inside and not crosses and not any(_overlap(box, other) for other in others):
                taken += [box, leader]
                yield Label(text, (left + right) / 2, (low + high) / 2, ((x, y), edge))
                break
