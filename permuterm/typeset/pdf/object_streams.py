"""Writing a PDF with its small objects packed in streams.

pydyf packs all in one, which a viewer must unpack whole, tags and all, before it shows a page.
"""

from hashlib import md5
from itertools import accumulate
from typing import BinaryIO

import numpy as np
import pydyf

from permuterm.typeset.pdf.objects import Stream

_PACKED = 400  # objects in one stream
_ROW = np.dtype([("kind", "u1"), ("place", ">u8"), ("index", ">u2")])  # of the cross-reference stream


def write_packed(pdf: pydyf.PDF, output: BinaryIO) -> None:
    pdf.add_object(pdf.info)
    small = [item for item in pdf.objects[1:] if item.compressible]
    large = [item for item in pdf.objects[1:] if not item.compressible]
    batches = [small[start : start + _PACKED] for start in range(0, len(small), _PACKED)]
    rows = np.zeros(len(pdf.objects) + len(batches) + 1, _ROW)
    rows["index"][0] = 65535
    digest, position = md5(usedforsecurity=False), output.write(b"%PDF-1.7\n%\xf0\x9f\x96\xa4\n")

    def write(number: int, data: bytes) -> None:
        nonlocal position
        rows[number] = 1, position, 0
        digest.update(data)
        position += output.write(b"%d 0 obj\n%b\nendobj\n" % (number, data))

    for item in large:
        write(item.number, item.data)
    for number, batch in enumerate(batches, len(pdf.objects)):
        members, bodies = [item.number for item in batch], [item.data + b"\n" for item in batch]
        offsets = accumulate(map(len, bodies), initial=0)
        table = b"".join(b"%d %d " % pair for pair in zip(members, offsets, strict=False))
        entries = b"/Type/ObjStm/N %d/First %d" % (len(batch), len(table))
        write(number, Stream(table + b"".join(bodies), entries).data)
        rows["kind"][members], rows["place"][members], rows["index"][members] = 2, number, range(len(batch))

    start, identifier = position, digest.hexdigest().encode()
    rows[-1] = 1, start, 0
    trailer = b"/Type/XRef/W[1 8 2]/Size %d/Root %b/Info %b/ID[<%b><%b>]"
    trailer %= len(rows), pdf.catalog.reference, pdf.info.reference, identifier, identifier
    write(len(rows) - 1, Stream(rows.tobytes(), trailer).data)
    output.write(b"startxref\n%d\n%%%%EOF\n" % start)
