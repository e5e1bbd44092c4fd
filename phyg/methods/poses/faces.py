"""The six faces on which a phone can lie, and which of them a set of poses still needs."""

from collections.abc import Callable
from functools import reduce

import numpy as np

from phyg.acquisition.recording import Floats
from phyg.sentences import Phrase, phrase

# The direction that points up, and its name.
_FACES = (
    ((0, 0, 1), phrase("face up")),
    ((0, 0, -1), phrase("face down")),
    ((1, 0, 0), phrase("on its left edge")),
    ((-1, 0, 0), phrase("on its right edge")),
    ((0, 1, 0), phrase("upright")),
    ((0, -1, 0), phrase("top edge down")),
)
_UPS = np.array([up for up, _ in _FACES], dtype=float)


def nearest_face(direction: Floats) -> tuple[Phrase, float]:
    """The name of the face nearest to a pose, and the tilt from it in degrees."""
    cosines = _UPS @ direction
    return _FACES[int(cosines.argmax())][1], float(np.degrees(np.arccos(min(cosines.max(), 1))))


def faces_to_add(directions: Floats, shortfall: Callable[[Floats], float]) -> Phrase | None:
    """The faces that bring the `shortfall` of these poses down to 1, named; None if it is."""
    added: list[int] = []

    def with_faces(*faces: int) -> float:
        # All that suffice count alike, so that the first, which is the easiest, is chosen.
        return max(shortfall(np.vstack([directions, _UPS[[*added, *faces]]])), 1)

    while with_faces() > 1 and len(added) < len(_FACES):
        added.append(
            min((face for face in range(len(_FACES)) if face not in added), key=with_faces)
        )
    names = [_FACES[face][1] for face in sorted(added)]
    return reduce(_joined, names) if names else None


def _joined(first: Phrase, second: Phrase) -> Phrase:
    return phrase("{first}, {second}", first=first, second=second)
