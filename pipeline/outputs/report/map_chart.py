"""Areas shaded by a released number."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from ..maps import Outline
from .canvas import INK, LINE, MUTED, Canvas
from .charts import MOST_LABELLED
from .fonts import text_width
from .number import Number
from .wording import value_of

# ColorBrewer's RdBu and YlGnBu, which stay in order under the common kinds of colour blindness.
AROUND_ONE = ("#0571b0", "#92c5de", "#f7f7f7", "#f4a582", "#ca0020")
LIGHT_TO_DARK = ("#ffffcc", "#a1dab4", "#41b6c4", "#2c7fb8", "#253494")
RATIO_BREAKS = (0.8, 0.95, 1.05, 1.25)
HIDDEN_FILL = {"facecolor": "#c9ced3", "hatch": "//////"}
EMPTY_FILL = {"facecolor": "white", "hatch": "...."}
SWATCH = 9


@dataclass(frozen=True)
class AreaMap:
    outlines: Mapping[str, Outline]
    numbers: Mapping[str, Number]  # for each outline
    is_ratio: bool

    def fills(self) -> dict[str, tuple[dict[str, str], list[str]]]:
        """Each entry of the key, with its fill and its areas. Rates get classes of about as many areas each."""
        values = sorted(n.value for n in self.numbers.values() if n.value is not None)
        fifths = {values[len(values) * i // 5] for i in range(1, 5)} - {values[0]}
        breaks = RATIO_BREAKS if self.is_ratio else sorted(fifths)
        edges = [value_of(Number(edge, decimals=2 if self.is_ratio else 1)) for edge in breaks or values[:1]]
        labels = [f"{low} to under {high}" for low, high in pairwise(edges)]
        labels = [f"Under {edges[0]}", *labels, f"{edges[-1]} and over"] if breaks else edges
        areas = defaultdict(list)
        for area, number in self.numbers.items():
            missing = "Hidden" if number.hidden else "No value"
            areas[missing if number.value is None else labels[bisect_right(breaks, number.value)]].append(
                area
            )
        colours = AROUND_ONE if self.is_ratio else LIGHT_TO_DARK
        styles = {label: {"facecolor": colour} for label, colour in zip(labels, colours, strict=False)}
        styles |= {
            name: fill for name, fill in (("Hidden", HIDDEN_FILL), ("No value", EMPTY_FILL)) if name in areas
        }
        return {label: (style, areas[label]) for label, style in styles.items()}

    def draw(self, canvas: Canvas) -> None:
        import numpy as np

        fills = self.fills()
        rings = {
            area: [np.transpose(ring) for polygon in outline.polygons for ring in polygon]
            for area, outline in self.outlines.items()
        }
        across, up = np.concatenate([ring for own in rings.values() for ring in own]).max(axis=0).clip(1)
        key_width = max(map(text_width, fills)) + SWATCH + 10
        scale = min(
            (canvas.width - key_width - 2) / across, (340 if len(rings) > MOST_LABELLED else 170) / up
        )
        height = max(up * scale + 4, len(fills) * (LINE + 1) + 4)
        canvas.bare(height)
        left = (canvas.width - key_width - across * scale) / 2
        corner = np.array([left, height - 2 - up * scale])
        border = 0.35 if len(rings) <= 500 else 0.08
        for row, (label, (style, areas)) in enumerate(fills.items()):
            _shade(canvas, [corner + ring * scale for area in areas for ring in rings[area]], style, border)
            x, y = left + across * scale + 6, height - 8 - row * (LINE + 1)
            square = np.array([(0, -0.5), (1, -0.5), (1, 0.5), (0, 0.5), (0, -0.5)]) * SWATCH + (x, y)
            _shade(canvas, [square], style, 0.35)
            canvas.text(x + SWATCH + 3, y, label, color=INK)


def _shade(canvas: Canvas, rings: Sequence[Any], style: Mapping[str, Any], border: float) -> None:
    """One path for all the rings keeps the drawing light."""
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    if rings:
        path = Path.make_compound_path(*(Path(ring, closed=True) for ring in rings))
        canvas.axes.add_artist(PathPatch(path, edgecolor=MUTED, linewidth=border, clip_on=False, **style))
