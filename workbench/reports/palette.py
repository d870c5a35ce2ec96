"""The colours of charts, as hex text, shared by the window and the reports."""

from functools import cache

# Paul Tol's "muted" scheme, then two of Okabe and Ito's colours: both were designed for
# colour-blind readers. Neighbours differ in lightness, and none is near the red of lateness.
ORDER_COLOURS = (
    "#88ccee",
    "#332288",
    "#ddcc77",
    "#117733",
    "#cc6677",
    "#0072b2",
    "#e69f00",
    "#882255",
    "#44aa99",
    "#aa4499",
    "#999933",
)

LATE = "#d7191c"
PROCESSING = "#0072b2"
CHANGEOVER = "#e69f00"
IDLE = "#88ccee"
TARIFF = "#e69f00"

# For paper, which is white under any theme.
PAPER = "#ffffff"
INK = "#1c2430"
MUTED = "#5b6675"
RULE = "#d3d9e0"
PANEL = "#f3f5f8"
OFF_SHIFT = "#e6e9ee"
DOWN = "#aab2bd"
UNCHANGED = "#c9cfd8"
ACCENT = "#1f4e79"


def order_colour(index: int) -> str:
    """For the order at that place in the shop. Colours repeat, so bars also need labels."""
    return ORDER_COLOURS[index % len(ORDER_COLOURS)]


def tariff_colour(dearness: float, paper: str = PAPER) -> str:
    """The dearer an hour, from 0 to 1, the more it stands out from the paper."""
    share = 0.03 + 0.3 * dearness
    pairs = ((int(TARIFF[at : at + 2], 16), int(paper[at : at + 2], 16)) for at in (1, 3, 5))
    return "#" + "".join(f"{round(a * share + b * (1 - share)):02x}" for a, b in pairs)


@cache
def text_colour_on(fill: str) -> str:
    """Black or white, whichever has more contrast by the formula of WCAG 2."""
    channels = [int(fill[at : at + 2], 16) / 255 for at in (1, 3, 5)]
    red, green, blue = (
        c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels
    )
    luminance = 0.2126 * red + 0.7152 * green + 0.0722 * blue
    return "#000000" if (luminance + 0.05) / 0.05 > 1.05 / (luminance + 0.05) else "#ffffff"
