"""Elexon's old BMRS files: a line `HDR,title`, rows with no headings, and a line `FTR,count`."""

import re

from desim.inputs.tables.context import Context

_HEADER = re.compile(r'"?HDR"?(?P<separator>[,;\t])"?(?P<title>[^,;\t"\r\n]*)[^\r\n]*')
_FOOTER = re.compile(r'^"?FTR"?[,;\t].*', re.MULTILINE)
_MARKET_INDEX = (
    "Record",
    "Data Provider",
    "Settlement Date",
    "Settlement Period",
    "Price",
    "Volume",
)


def with_headings(text: str, context: Context) -> str:
    """Any other text as it is. Every row stays on its line."""
    header = _HEADER.match(text)
    if header is None or not _FOOTER.search(text):
        return text
    if (title := header["title"].strip()).upper() != "MARKET INDEX DATA":
        raise context.error(
            f"this is a BMRS file of '{title}', and it has no headings",
            "Put them in place of the line HDR, and delete the line FTR",
            1,
        )
    return header["separator"].join(_MARKET_INDEX) + _FOOTER.sub("", text[header.end() :])
