"""A toolkit for figures. matplotlib is imported only when one is drawn."""

from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING

from wavedb.errors import UsageError
from wavedb.output.atomic import replacing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMATS = ("png", "svg", "pdf")
# Without the time of drawing, the same result gives the same file.
_METADATA: dict[str, dict[str, None]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def check_plot_path(path: Path) -> str:
    if (format := path.suffix.lower().removeprefix(".")) not in FORMATS:
        raise UsageError(f"cannot tell how to draw {path}; end the name in .png, .svg or .pdf")
    return format


def styled() -> AbstractContextManager[None]:
    import matplotlib

    from wavedb.output.figures.style import STYLE

    return matplotlib.rc_context(STYLE)


def save(figure: "Figure", path: Path, format: str) -> None:
    with replacing(path) as temporary:
        figure.savefig(temporary, format=format, metadata=_METADATA.get(format))
