"""A second decoder of .mlg archives, which follows docs/archive.md and shares no code with the library."""
import lzma
from itertools import accumulate, islice
from types import SimpleNamespace

from adaptive import Block, Lists, label_items, number_items, order_items
from cells import block_rows
from pages import page_arcs, sequence


class Fields:
    def __init__(self, data):
        self.data = data

    def take(self, count):
        taken, self.data = self.data[:count], self.data[count:]
        return taken

    def number(self):
        byte = self.take(1)[0]
        return byte if byte < 128 else byte - 128 + 128 * self.number()

    def text(self):
        return self.take(self.number())

    def rest(self):
        return self.take(len(self.data))

    def packed(self):
        size = self.number()
        return lzma.decompress(self.text(), lzma.FORMAT_RAW, filters=[{"id": lzma.FILTER_LZMA2}])[:size]


def parse(data):
    """Checksums are not checked."""
    assert data[:8] == bytes.fromhex("89 4D 4C 47 0D 0A 00 0A")
    file = Fields(data[8:])
    version = file.number()
    header = Fields(file.text() if version == 3 else file.take(len(file.data) - 8))
    file.take(8)
    field = header.number
    it = SimpleNamespace(n=field(), arcs=field(), shape=field(), values=field(), in_pages=False, recipes=[], rows=[])
    _, _, rows = field(), field(), field()
    it.near_copies = version > 1 and field()
    it.sides = [rows, it.n - rows] if version > 1 and field() == 2 else [it.n]
    it.namings = [(field(), field()) for _ in it.sides]

    def block():
        if version < 3:
            return field(), Fields(header.text())
        return field(), Fields(file.take(field())), header.take(8)

    def section():
        return [block()[:2] for _ in range(field())]

    if version == 3:
        it.in_pages, it.values, it.rows_are_undirected = it.values == 2, 0, field()
        it.recipes, _ = [field() for _ in range(field())], field()
        it.headings, it.frequencies, _ = [header.text() for _ in range(field())], header.text(), header.text()
    it.lists, it.order, *it.names, it.volumes = (section() for _ in range(3 + len(it.sides)))
    if version == 3:
        _, it.rows, _ = section(), section(), section()
    assert version <= 3 and header.data == file.data == b""
    return it


def items(blocks, decoder):
    return [item for count, fields in blocks for item in islice(decoder(Block(fields.rest())), count)]


def packed_labels(fields, count):
    text, label = Fields(fields.packed()), b""
    for _ in range(count):
        label = label[:text.number()] + text.text()
        yield label.decode()


def ids_of(it, blocks, naming):
    if not it.in_pages:
        return items(blocks, number_items if naming == 1 else label_items)
    return [str(name) for count, fields in blocks
            for name in (accumulate(sequence(fields, count)) if naming == 1 else packed_labels(fields, count))]


def order_of(it):
    if not it.in_pages:
        return items(it.order, lambda block: order_items(block, it.n))
    return [node for count, fields in it.order
            for node in accumulate(-(d + 1) // 2 if d % 2 else d // 2 for d in sequence(fields, count))]


def weights_by_position(it):
    if it.in_pages:
        return dict.fromkeys(page_arcs(it.lists, it.frequencies, it.n, it.shape == 1), 1)
    weights, start = {}, 0
    for count, fields in it.lists:
        block = Block(fields.rest())
        model = Lists(block, it.n, it.shape, it.near_copies)
        for arc in (arc for u in range(start, start + count) for arc in model.arcs(u)):
            value = block.value(it.values == 2) if it.values else 1
            weights[arc] = weights[arc[::-1] if it.shape == 1 else arc] = value
        start += count
    return weights


def decode(data):
    """The ids; the weights up to version 2, by the ids of each arc; the volumes; and the rows of version 3."""
    it = parse(data)
    order = order_of(it) or range(it.n)
    ids = [name for count, (naming, first), blocks in zip(it.sides, it.namings, it.names)
           for name in ids_of(it, blocks, naming) or [str(first + i) for i in range(count)]]
    weights = {(order[u], order[v]): weight for (u, v), weight in weights_by_position(it).items()}
    assert len(weights) == it.arcs
    rows, start = [] if it.rows else [(arc, []) for arc in weights], 0
    for count, fields in it.rows:
        arcs = [(u, v) for u, v in sorted(weights)
                if start <= u < start + count and (u <= v or not it.rows_are_undirected)]
        rows, start = rows + block_rows(fields, arcs, it.recipes), start + count
    return SimpleNamespace(ids=ids, weights={(ids[u], ids[v]): weight for (u, v), weight in weights.items()},
                           volumes=items(it.volumes, lambda block: iter(block.value, None)),
                           rows=sorted((ids[u], ids[v], *cells) for (u, v), cells in rows))
