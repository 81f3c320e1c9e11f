"""The maths font of the HTML report: the glyphs of STIX Two Math that a page uses."""

import logging
from base64 import b64encode
from importlib.metadata import distribution
from io import BytesIO

from fontTools import subset
from fontTools.ttLib import TTFont

_FILE = "ziamath/fonts/STIXTwoMath-Regular.ttf"
# A browser draws a lone letter from the blocks of mathematical italics.
_ITALICS = [*range(0x1D434, 0x1D468), 0x210E, *range(0x1D6E2, 0x1D71C)]
_CREDITS = (0, 13, 14)  # the copyright, the licence and its address


def font_face(text: str) -> str:
    """A style rule with the font inside it, under the notice that its licence asks for."""
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    font = TTFont(str(distribution("ziamath").locate_file(_FILE)), recalcTimestamp=False)
    notice = " ".join(font["name"].getDebugName(number) for number in _CREDITS)
    options = subset.Options(layout_features=["ssty", "dtls", "flac"], hinting=False, name_IDs=["*"])
    cutter = subset.Subsetter(options)
    cutter.populate(text=text + "()[]{}|√", unicodes=_ITALICS)
    cutter.subset(font)
    font.flavor = "woff"
    font.save(buffer := BytesIO())
    source = f"url(data:font/woff;base64,{b64encode(buffer.getvalue()).decode()})"
    return f'/* STIX Two Math. {notice} */\n@font-face {{ font-family: "Report Math"; src: {source}; }}'
