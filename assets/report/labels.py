"""Fitting names into charts and maps."""

from collections.abc import Iterator, Sequence

Box = tuple[float, float, float, float]  # least x and y, then greatest
LONGEST = 28


def shortened(label: str) -> str:
    """One line that XML can hold. Its end is kept, since a caution may stand there."""
    line = "".join(each if each.isprintable() else " " for each in label)
    return line if len(line) <= LONGEST else f"{line[: LONGEST - 15]}…{line[-14:]}"


def text_width(text: str, size: float) -> float:
    """An estimate: the reader's browser chooses the font."""
    wide = sum(each.isupper() + 2 * (ord(each) > 0x2E80) for each in text)
    return size * (0.56 * len(text) + 0.2 * wide)


def _overlap(one: Box, other: Box) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


def spread(
    points: Sequence[tuple[str, float, float]], size: float, frame: Box, reach: float = 5
) -> Iterator[tuple[str, float, float]]:
    """The centre of each point's label, `reach` away. A label with no room is left out."""
    taken: list[Box] = [(x - 3, y - 3, x + 3, y + 3) for _, x, y in points]
    for label, x, y in points:
        half, rise = text_width(label, size) / 2, size * 0.55
        across, up = half + reach, rise + reach
        beside = [(0, up), (0, -up), (across, 0), (-across, 0)]
        corners = [(side * half, end * up) for side in (1, -1) for end in (1, -1)]
        for dx, dy in beside + corners:
            box = (x + dx - half, y + dy - rise, x + dx + half, y + dy + rise)
            inside = frame[0] <= box[0] and frame[1] <= box[1]
            inside = inside and box[2] <= frame[2] and box[3] <= frame[3]
            if inside and not any(_overlap(box, other) for other in taken):
                taken.append(box)
                yield label, x + dx, y + dy
                break
