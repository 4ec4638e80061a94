"""The rows of docs/archive.md: repeats, and the cells of further columns."""
from adaptive import Block, length

RADIX = {1: 10, 2: 6, 3: 4}


def listings(block, arcs, has_cells):
    """Each row's arc, and whether it is listed from its target."""
    last, history = (0, 0), 0
    for arc in arcs:
        count = 2 + block.number("extra", last[:1], last[1], 6) if block.symbol("repeat", 1, *last) else 1
        last = length(count - 1, 7), last[0]
        for i in range(count):
            history = 2 * history % 16 + (has_cells and block.symbol("flip", 1, history % 8, min(i, 1)))
            yield arc, history % 2


def places_in(pattern):
    return sum(byte in RADIX for byte in pattern) if pattern.startswith(b"#") else 0


def cell_text(pattern, number):
    text, left = b"", places_in(pattern)
    for byte in pattern[:0:-1]:
        if left and byte in RADIX:
            left -= 1
            number, digits = divmod(number, RADIX[byte]) if left else (0, number)
            text = b"%d" % digits + text
        else:
            text = bytes([byte]) + text
    return text.decode()


class Column:
    def __init__(self, block, patterns, has_differences):
        self.block, self.patterns, self.has_differences = block, patterns, has_differences
        self.used = self.pattern_way = self.way = self.size = self.is_below = 0

    def pattern(self, like, step):
        classes = [16 if cell is None else min(cell[0], 15) for cell in like]
        pattern = self.block.symbol("common", 4, (step, classes[0]), (classes[1], classes[2]))
        if pattern == 15:
            way = self.pattern_way = self.block.symbol("pattern way", 2, (step, self.pattern_way), classes[1])
            pattern = (like[1 - way][0] if way < 2 else self.used if way == 2
                       else self.block.number("pattern", (length(self.used, 31),), 0))
        self.used += pattern == self.used
        return pattern

    def number(self, pattern, like, step):
        if not self.has_differences:
            self.size = self.block.number("size", (min(pattern, 15),), length(self.size, 64), 7)
            return self.size
        guesses, places = [0, None, None], places_in(self.patterns[pattern])
        for way, cell in enumerate(like):
            if cell and (theirs := places_in(self.patterns[cell[0]])):
                guesses[way] = cell[1] * 10 ** max(places - theirs, 0) % 2 ** 64 // 10 ** max(theirs - places, 0)
        offered = step, guesses[1] is not None, guesses[2] is not None
        way = self.way = self.block.symbol("way", 2, (offered, self.way), (offered, length(self.size, 63) // 4))
        self.size = self.block.number("size", (way, step), (way, length(self.size, 64)), 7)
        if self.size:
            self.is_below = self.block.symbol("sign", 1, (way, step, self.is_below), (way, step, length(self.size, 64)))
        return guesses[way] + self.size * (-1 if self.is_below else 1)

    def cells(self, arcs, order):
        """Each row's pattern and number."""
        cells, last, of_target, of_arc = [None] * len(arcs), None, {}, {}
        for row in order:
            arc = arcs[row]
            like = [None if last is None else cells[last], of_target.get(arc[1]), of_arc.get(arc[::-1])]
            step = 0 if last is None else (arcs[last][0] == arc[0]) + (arcs[last] == arc)
            pattern = self.pattern(like, step) if len(self.patterns) > 1 else 0
            number = self.number(pattern, like, step) if places_in(self.patterns[pattern]) else 0
            last, cells[row] = row, (pattern, number)
            of_target[arc[1]] = of_arc[arc] = cells[row]
        return cells


def block_rows(fields, arcs, recipes):
    listed = list(listings(Block(fields.text() if recipes else fields.rest()), arcs, bool(recipes)))
    all_patterns = fields.packed().split(b"\0") if recipes else []
    columns, texts = [], []
    for recipe in recipes:
        count, key = all_patterns.index(b""), recipe // 4
        patterns, all_patterns = all_patterns[:count], all_patterns[count + 1:]
        order = sorted(range(len(listed)), key=columns[key - 1].__getitem__ if key else None)
        columns.append(Column(Block(fields.text()), patterns, recipe // 2 % 2).cells([arc for arc, _ in listed], order))
        texts.append([cell_text(patterns[pattern], number) for pattern, number in columns[-1]])
    return [(arc[::-1] if flipped else arc, cells) for (arc, flipped), *cells in zip(listed, *texts)]
