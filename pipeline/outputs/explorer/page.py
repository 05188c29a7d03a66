"""The page with its scripts and pieces: one file, or a folder if that would be too large."""

import base64
import hashlib
from importlib.metadata import distribution
from pathlib import Path

import jinja2

from ..report.fonts import WEB_FONTS
from .pieces import Json, Pieces

FILE, FOLDER, INDEX = "explorer.html", "explorer", "index.html"
MOST_IN_A_FILE = 8_000_000  # bytes of pieces; the scripts and fonts add 2 million
TEMPLATES = Path(__file__).parent / "templates"
LIBRARY = ("bokeh.min.js", "bokeh-api.min.js")
SCRIPTS = """wording data fields menu selection readings marks curve ranking map plot tables controls downloads
    page""".split()  # in the order that they run


def is_explorer_folder(folder: Path) -> bool:
    return any(folder.glob("piece-*.js"))


def write_page(menu: Json, pieces: Pieces, drafts: Path) -> Path:
    if sum(map(len, pieces.values())) <= MOST_IN_A_FILE:
        (drafts / FILE).write_bytes(_render(menu, pieces))
        return drafts / FILE
    folder = drafts / FOLDER
    folder.mkdir()
    (folder / INDEX).write_bytes(_render(menu, {}))
    for name, packed in pieces.items():
        # A script, since a page that is opened from a disk may load no other kind of file.
        (folder / f"piece-{name}.js").write_text(f'document.currentScript.packed = "{packed}";', "ascii")
    return folder


def _render(menu: Json, pieces: dict[str, str]) -> bytes:
    library = Path(str(distribution("bokeh").locate_file("bokeh/server/static/js")))
    scripts = [(library / name).read_text(encoding="utf-8") for name in LIBRARY]
    scripts += [(TEMPLATES / f"{name}.js").read_text(encoding="utf-8") for name in SCRIPTS]
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES), autoescape=True, undefined=jinja2.StrictUndefined
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}  # and in the given order
    hashes = [base64.b64encode(hashlib.sha256(script.encode()).digest()).decode() for script in scripts]
    fonts = {weight: base64.b64encode(font.read_bytes()).decode() for weight, font in WEB_FONTS.items()}
    page = environment.get_template("explorer.html")
    return page.render(menu=menu, pieces=pieces, scripts=scripts, hashes=hashes, fonts=fonts).encode()
