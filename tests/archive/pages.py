"""The static code, pages and sequences of docs/archive.md."""
import bisect
from math import prod

from adaptive import Block, length

# Each kind of context, with the number of values of its parts. The first two are of flags.
PAGE_CONTEXTS = {"copy": (2, 4), "member": (3, 8, 8), "back": (2,), "stretch": (2, 3, 6), "extra": (2, 6),
                 "size": (10, 5), "below": (12, 3), "first gap": (2, 4, 2, 6), "gap": (5, 7, 8)}


def slot_starts(description, flags, contexts, most):
    block, all_starts, counts, above = Block(description), [], (0, 0), [0] * 64
    for context in range(contexts):
        kind = int(context >= flags)
        counts = block.number("count", (kind, length(counts[0], 7)), (kind, length(counts[1], 7)), 3), counts[0]
        levels = [0] * 66
        for i in range(counts[0]):
            after = kind, length(levels[i - 1], 7)
            levels[i] = block.number("level", (*after, length(levels[i - 2], 7)), (*after, length(above[i], 7)), 3)
        above = levels if counts[0] else above
        tokens = 2 * length(max(most, 64), 30) + 2 if kind else 2
        weights = [8 * level ** 2 + 1 for level in levels[:tokens]]
        all_starts.append([t + sum(weights[:t]) * (2 ** 14 - tokens) // sum(weights) for t in range(tokens + 1)])
    return all_starts


class Code:
    def __init__(self, data, starts):
        first = len(data) if len(data) <= 8 else 5 + (len(data) - 5) % 4
        self.state, self.rest, self.starts = int.from_bytes(data[:first], "little"), data[first:], starts

    def step(self, state):
        self.state = state
        if state < 2 ** 32 and self.rest:
            self.state, self.rest = state << 32 | int.from_bytes(self.rest[:4], "little"), self.rest[4:]

    def number(self, context):
        starts, slot = self.starts[context], self.state % 2 ** 14
        token = bisect.bisect_right(starts, slot) - 1
        self.step((self.state >> 14) * (starts[token + 1] - starts[token]) + slot - starts[token])
        if token < 8:
            return token
        bits = token // 2 - 2
        plain = self.state % 2 ** bits
        self.step(self.state >> bits)
        return (2 + token % 2 << bits) + plain


def sequence(fields, count):
    code, last = Code(fields.text(), slot_starts(fields.rest(), 0, 9, 2 ** 30 - 1)), 0
    for _ in range(count):
        last = code.number((length(last, 20) + 2) // 3)
        if last == 2 ** 30 - 1:
            last = sum(code.number(8) << shift for shift in (44, 22, 0))
        yield last


class Page:
    def __init__(self, code, first, is_symmetric):
        self.code, self.first, self.is_symmetric, self.coded = code, first, is_symmetric, []
        self.back, self.extra, self.share, self.first_gaps = 0, 0, 1, [0, 0]

    def take(self, kind, *parts):
        kinds = list(PAGE_CONTEXTS)
        index = 0
        for part, values in zip(parts, PAGE_CONTEXTS[kind], strict=True):
            index = index * values + part
        return self.code.number(sum(prod(PAGE_CONTEXTS[other]) for other in kinds[:kinds.index(kind)]) + index)

    def near_copy(self, known, u):
        self.back = 1 + self.take("back", self.back > 1)
        model = [v for v in self.coded[-self.back] if not known <= v <= u]
        copies, rest, turn = [], model, 0
        while rest:
            count = self.take("stretch", turn % 2, min(turn // 2, 2), length(len(rest) // 4, 5)) or len(rest) + 1
            copies, rest, turn = copies + (rest[:count - 1] if turn % 2 == 0 else []), rest[count - 1:], turn + 1
        self.extra = self.take("extra", turn > 1, length(len(model) - len(copies) if turn > 1 else self.extra, 5))
        return copies, self.extra

    def members(self, before, namers, left):
        copies, history, candidates = [], 1, sorted({*before, *namers})
        for i, v in enumerate(candidates):
            if left == 0:
                break
            density = length(left ** 2, 64) + 4 - length((len(candidates) - i) ** 2, 64)
            flag = self.take("member", (v in namers) * (1 + (v in before)), history, max(0, min(density, 7)))
            history = (2 * history + flag) % 4 + 4 * (history > 1)
            copies, left = copies + [v] * flag, left - flag
        return copies, left

    def gaps(self, count, has_copies, origins):
        below = self.take("below", count - 1 if count < 8 else 3 + length(count, 8), self.share)
        self.share = (below > 0) + (below == count)
        for side, members in enumerate((below, count - below)):
            x, gap = origins[side], 0
            for left in range(members, 0, -1):
                if left == members:
                    gap = self.take("first gap", side, length(left - 1, 3), has_copies, self.first_gaps[side])
                    self.first_gaps[side] = 1 + length(gap, 16) // 4
                else:
                    gap = self.take("gap", (length(left - 1, 7) + 1) // 2, length(abs(x - origins[side]), 20) // 3,
                                    (length(gap, 14) + 1) // 2)
                x += (gap + 1) * (2 * side - 1)
                yield x

    def next_list(self):
        u = self.first + len(self.coded)
        known, before = self.first if self.is_symmetric else u, self.coded[-1] if self.coded else []
        namers = [self.first + i for i, members in enumerate(self.coded) if u in members]
        if any(len(one) >= 8 for one in self.coded) and self.take("copy", self.back > 0, length(len(before) // 4, 3)):
            copies, left = self.near_copy(known, u)
        else:
            self.back = 0
            size = self.take("size", length(len(before), 8) if self.coded else 9, length(len(namers), 4))
            offered = [v for v in before if not known <= v <= u] if len(before) <= 4 * size + 4 else []
            copies, left = self.members(offered, [] if self.is_symmetric else namers, size)
        self.coded.append(sorted(copies + (list(self.gaps(left, bool(copies), (known, u - 1))) if left else [])))
        return self.coded[-1] + (namers if self.is_symmetric else [])


def page_arcs(blocks, description, nodes, is_symmetric):
    starts = slot_starts(description, 200, sum(map(prod, PAGE_CONTEXTS.values())), nodes)
    first = 0
    for count, fields in blocks:
        end, data, directory, size, taken = first + count, fields.text(), Block(fields.rest()), 0, 0
        while first < end:
            size = directory.number("nodes", (length(size, 7),), 0, 3) or 64
            taken = directory.number("bytes", (length(size, 7),), length(taken, 11))
            page = Page(Code(data[:taken], starts), first, is_symmetric)
            yield from ((u, v) for u in range(first, first + size) for v in page.next_list())
            assert page.code.state == 0
            first, data = first + size, data[taken:]
