"""The name under which a kernel is compiled. The build reads this file too, so it imports nothing from the package."""

import os
import zlib


def compiled_name(kernel: str) -> str:
    """The name holds a digest of the source, so a module compiled from any other text is never imported."""
    digest = 0
    for suffix in (".py", ".pxd"):
        with open(os.path.join(os.path.dirname(__file__), kernel + suffix), "rb") as source:
            digest = zlib.crc32(source.read(), digest)
    return f"_{kernel}_{digest:08x}"
