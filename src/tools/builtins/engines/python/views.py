"""Turns figures and DataFrames into the views of a result."""

import base64
import io
import math
import numbers
import os
import sys
import warnings

TABLE_ROWS = 100
TABLE_COLUMNS = 60
CELL_CHARS = 1000
IMAGES = 12
# Leaves room in the 10 MB of a result, where an image is in base64.
IMAGE_BYTES = 6 * 2**20
DOTS_PER_INCH = 120
LONGEST_SIDE_PX = 2000

shown = []


def start():
    os.environ["MPLBACKEND"] = f"module://{__package__}.backend"
    # pandas leaves out the columns that do not fit the terminal.
    os.environ["COLUMNS"] = "200"
    # Code that chooses Agg itself still has its figures shown, when it ends.
    warnings.filterwarnings("ignore", "FigureCanvas.* is non-interactive")


def show_figures():
    """Shows the open figures, and closes them."""
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        for number in pyplot.get_fignums():
            show_figure(pyplot.figure(number))


def display(*values, **options):
    """Shows a DataFrame as a table, a figure as an image, and anything else as text."""
    for value in values:
        if text := present(value):
            print(text)


def present(value):
    """Shows a value that has a view, and gives the text of any other."""
    if is_a(value, "pandas", "DataFrame"):
        show_table(value)
    elif is_a(value, "pandas", "Series"):
        show_table(value.to_frame("value" if value.name is None else value.name))
    elif is_a(value, "matplotlib.figure", "Figure"):
        show_figure(value)
    elif is_a(value, "PIL.Image", "Image"):
        show_picture(value)
    elif value is not None and not is_drawing(value):
        return repr(value)
    return ""


def take():
    """The views so far. Figures that are still open are dropped."""
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
    views = shown[:]
    shown.clear()
    return views


def is_a(value, module, name):
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_drawing(value):
    """What a plotting function returns, which says nothing beside the figure."""
    first = value[0] if isinstance(value, (list, tuple)) and value else value
    return is_a(first, "matplotlib.artist", "Artist")


def note(text):
    view = {"kind": "markdown", "text": f"*{text}*"}
    if shown[-1:] != [view]:
        shown.append(view)


def show_figure(figure):
    try:
        if figure.axes or figure.texts or figure.images or figure.artists:
            png = io.BytesIO()
            dpi = min(DOTS_PER_INCH, LONGEST_SIDE_PX / max(figure.get_size_inches()))
            figure.savefig(png, format="png", dpi=dpi, bbox_inches="tight")
            titles = [figure.get_suptitle(), *(axes.get_title() for axes in figure.axes)]
            show_png(png.getvalue(), "; ".join(filter(None, titles)) or "A figure")
    finally:
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            pyplot.close(figure)


def show_picture(picture):
    small = picture.convert("RGBA")
    small.thumbnail((LONGEST_SIDE_PX, LONGEST_SIDE_PX))
    png = io.BytesIO()
    small.save(png, "PNG")
    show_png(png.getvalue(), f"A picture of {picture.width} × {picture.height} pixels")


def show_png(png, alt):
    sizes = [view["bytes"] for view in shown if view["kind"] == "image"]
    if len(sizes) >= IMAGES or sum(sizes) + len(png) > IMAGE_BYTES:
        limit = f"{IMAGES} images and {IMAGE_BYTES // 2**20} MB"
        return note(f"A call shows at most {limit}. Save the others as files.")
    url = f"data:image/png;base64,{base64.b64encode(png).decode()}"
    shown.append({"kind": "image", "url": url, "alt": alt, "bytes": len(png)})


def show_table(frame):
    import pandas

    part = frame.iloc[:TABLE_ROWS, :TABLE_COLUMNS]
    index = part.index
    counts_rows = index.names == [None] and index.equals(pandas.RangeIndex(len(part)))
    levels = [] if counts_rows else [index.get_level_values(at) for at in range(index.nlevels)]
    columns = [*levels, *(part.iloc[:, at] for at in range(part.shape[1]))]
    names = [*(heading(level.name) or "index" for level in levels), *map(heading, part.columns)]
    rows = [list(row) for row in zip(*map(cells_of, columns))]
    shown.append({"kind": "table", "columns": names, "rows": rows})
    sizes = zip(part.shape, frame.shape, ("rows", "columns"))
    if cut := [f"{kept:,} of {whole:,} {unit}" for kept, whole, unit in sizes if kept < whole]:
        note(f"The first {' and '.join(cut)}.")


def heading(name):
    parts = name if isinstance(name, tuple) else [name]
    return " ".join(str(part) for part in parts if part is not None).strip()


def cells_of(column):
    # pandas leaves out the time of day if all are midnight.
    values = column.astype(str) if column.dtype.kind in "Mm" else column
    return [None if gone else cell(value) for value, gone in zip(values.array, column.isna())]


def cell(value):
    if isinstance(value, bool) or is_a(value, "numpy", "bool_"):
        return bool(value)
    if isinstance(value, numbers.Integral):
        return int(value) if abs(int(value)) < 2**53 else str(value)
    if (isinstance(value, float) or is_a(value, "numpy", "floating")) and math.isfinite(value):
        # By way of its text, or a float32 gains digits.
        return float(str(value))
    text = str(value)
    return text if len(text) <= CELL_CHARS else f"{text[:CELL_CHARS]}…"
