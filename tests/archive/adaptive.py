"""The range decoder of docs/archive.md, and its models of lists, orders and ids."""
import bisect
from collections import defaultdict


def length(x, most):
    return min(x.bit_length(), most)


def log256(x):
    return (x ** 256).bit_length() - 1


ODDS = [log256(max(c, 1)) - log256(4096 - c) for c in range(4096)]


class Frequency:
    share, count = 32768, 0

    def learn(self, bit):
        self.share += (65535 * bit - self.share) * (65536 // (2 * self.count + 4)) >> 15
        self.count = min(self.count + 1, 255)


class Block:
    def __init__(self, data):
        self.bytes = iter(data[4:])
        self.range, self.code = 2 ** 32 - 1, int.from_bytes(data[:4], "big")
        self.frequencies = defaultdict(Frequency)
        self.mixers = defaultdict(lambda: [36000, 36000])
        self.values, self.last_known = [], (0, 0)

    def narrow(self, start, size):
        self.code, self.range = self.code - start, size
        while self.range < 2 ** 24:
            self.code, self.range = self.code * 256 + next(self.bytes), self.range * 256

    def bit(self, chance):
        bound = (self.range >> 12) * chance
        bit = self.code < bound
        self.narrow(*((0, bound) if bit else (bound, self.range - bound)))
        return int(bit)

    def symbol(self, model, bits, a, b):
        path = 1
        for _ in range(bits):
            pair = self.frequencies[model, "a", a, path], self.frequencies[model, "b", b, path]
            odds, weights = [ODDS[frequency.share >> 4] for frequency in pair], self.mixers[model, path]
            mixed = max(-3071, min(odds[0] * weights[0] + odds[1] * weights[1] >> 16, 3071))
            chance = min(bisect.bisect_left(ODDS, mixed, 1), 4095)
            bit = self.bit(chance)
            for i in (0, 1):
                weights[i] += odds[i] * (4096 * bit - chance) + 4096 >> 13
                pair[i].learn(bit)
            path = 2 * path + bit
        return path - (1 << bits)

    def number(self, model, a, b, length_bits=5):
        bits = self.symbol(model, length_bits, a, b)
        number = min(bits, 1)
        while number.bit_length() < min(bits, 3):
            frequency = self.frequencies[model, "leading", a if bits <= 4 else (0,) * len(a), bits, number]
            number = 2 * number + self.bit(max(frequency.share >> 4, 1))
            frequency.learn(number % 2)
        while count := min(bits - number.bit_length(), 8):
            size = self.range >> count
            number = number << count | self.code // size
            self.narrow(self.code // size * size, size)
        return number

    def value(self, has_sign=False):
        known = self.number("known", (length(self.last_known[0], 16),), length(self.last_known[1], 16))
        self.last_known = known, self.last_known[0]
        if known == 0:
            f = self.number("exponent", (0,), 0)
            digits = self.number("digits", (min(f, 63),), 0, 7)
            sign = "-" if has_sign and self.symbol("sign", 1, 0, 0) else ""
            self.values.append(float(f"{sign}{digits}e{f // 2 if f % 2 == 0 else -(f + 1) // 2}"))
        return self.values[known - 1]


class Lists:
    def __init__(self, block, nodes, shape, near_copies):
        self.block, self.n, self.shape, self.near_copies = block, nodes, shape, near_copies
        self.back, self.stretches = 0, [0, 0]
        self.slots, self.lists = {}, defaultdict(list)
        self.cursors, self.runs, self.first_gaps, self.share, self.loops = [0, 0], [0, 0], [0, 0], 0, 0

    def slot(self, v):
        slot = self.slots.get(v % 2 ** 17)
        return slot if slot and slot["node"] == v else {"node": v, "count": 0, "direction": 0}

    def accept(self, u, v):
        slot = self.slots[v % 2 ** 17] = self.slot(v)
        slot.update(namer=u, count=min(slot["count"] + 1, 255))
        self.lists[u].append(v)
        self.left -= 1

    def near_copy(self, u, size):
        if not self.near_copies or size < 32:
            return False
        self.back = self.block.symbol("back", 3, self.back, length(size, 15))
        model, turn = self.lists[u - self.back] if self.back else [], 0
        while model and self.left:
            k, most = turn % 2, len(model) if turn % 2 else min(len(model), self.left)
            x = self.stretches[k] = self.block.number("stretch", (k, length(most, 15), min(turn // 2, 3)), (
                k, min(max(len(model) - self.left, 0), 3), length(self.stretches[k], 15)))
            count = x - 1 if x else most
            if k == 0:
                self.lists[u] += model[:count]
                self.left -= count
            model, turn = model[count:], turn + 1
        return self.back > 0

    def copies(self, u, size, r):
        candidates, history = defaultdict(int), 1
        for bit, back, shift, used in (1, 1, 0, True), (2, 2, 0, True), (4, r, 0, r > 2), (8, 1, 1, size <= 16):
            source = [v + shift for v in self.lists[u - back] if self.shape == 0 or v + shift > u]
            for v in set(source) - {u, self.n} if used and len(source) <= 4 * size + 4 else ():
                candidates[v] += bit
        for i, (v, sources) in enumerate(sorted(candidates.items())):
            if self.left == 0:
                return
            plenty = max(0, min(length(self.left ** 2, 64) + 6 - length((len(candidates) - i) ** 2, 64), 9))
            flag = self.block.symbol("copy", 1, (sources, history, plenty), (
                sources, min(r, 3), length(self.slot(v)["count"], 5), length(size // 2, 3),
                length(abs(v - u) // 2, 6) // 2))
            history = 2 * history + flag if history < 8 else (2 * history + flag) % 8 + 8
            if flag:
                self.accept(u, v)

    def run(self, u, size, m, k):
        before = self.left
        while self.left > 0:
            while self.cursors[k] < self.n and (self.cursors[k] == u or self.slot(self.cursors[k])["count"]):
                self.cursors[k] += 1
            v, j = self.cursors[k], length(before - self.left, 3)
            if v >= self.n or not self.block.symbol("run", 1, (k, j, length(self.left, 7), self.runs[k]), (
                    k, j, length(max(v - u - 1, 0), 5), length(m, 2), length(size - self.left, 3))):
                break
            self.accept(u, v)
            self.cursors[k] += 1
        if before > 0:
            self.runs[k] = (2 * self.runs[k] + (self.left < before)) % 4

    def gaps(self, u, m):
        below, left = 0, self.left
        if self.shape == 0:
            below = self.block.number("below", (left if left < 12 else 8 + length(left, 15),),
                                      (length(left, 7), self.share))
            self.share = 4 * below // left
        for side, count in enumerate((below, left - below)):
            x, last = u, self.first_gaps[side]
            for i in range(count):
                room = x if side == 0 else self.cursors[1] - x - 1 if self.cursors[1] > x + 1 else self.n - 1 - x
                gap = self.block.number("gap", (side, min(i, 1), last, length(count - i - 1, 5)), (
                    side, min(i, 1), length(room // (count - i), 31), length(abs(x - u) if i else m ** 3, 21) // 3))
                x, last = x + (gap + 1) * (2 * side - 1), length(gap, 31)
                self.first_gaps[side] = self.first_gaps[side] if i else last
                self.accept(u, x)

    def arcs(self, u):
        own = dict(self.slot(u))
        m, a, b = own["count"], len(self.lists[u - 1]), len(self.lists[u - 2])
        size = self.left = self.block.number("size", (length(a, 11), length(m, 8)),
                                             (length(b, 7), min(a, 7), min(m, 7)))
        if not self.near_copy(u, size):
            self.copies(u, size, u - own["namer"] if m else 0)
        self.cursors[0] = max(self.cursors[0], u + 1)
        self.run(u, size, m, 0)
        if self.cursors[1] > self.cursors[0]:
            self.run(u, size, m, 1)
        if self.left:
            self.gaps(u, m)
        self.lists[u].sort()
        self.cursors[1] = max([self.cursors[1]] + [v + 1 for v in self.lists[u]])
        self.loops = (2 * self.loops + self.block.symbol("loop", 1, self.loops, length(size, 7))) % 4
        arcs, history = [(u, u)] * (self.loops % 2), 0
        for v in self.lists[u]:
            slot, way = self.slot(v), 1
            if self.shape == 2:
                way = self.block.symbol("way", 2, (history, own["direction"], slot["direction"]), (
                    history % 4, slot["direction"], length(slot["count"], 7), length(size, 7)))
                slot["direction"], history = way, (4 * history + way) % 64
            arcs += [(u, v)] * (way % 2) + [(v, u)] * (way // 2)
        return arcs


def order_items(block, nodes):
    unused, index, d = list(range(nodes)), 0, 0
    while True:
        d = block.number("distance", (length(d, 31),), length(len(unused), 31))
        index = (index + (d // 2 if d % 2 == 0 else -(d + 1) // 2)) % len(unused)
        yield unused.pop(index)


def number_items(block):
    number, d, history = -1, 0, 0
    while True:
        d = block.number("step", (length(d, 64),), history, 7)
        number, history = number + 1 + d, (2 * history + (d > 0)) % 256
        yield str(number)


def label_items(block):
    label, kept = b"", 0
    while True:
        kept = block.symbol("kept", 8, kept, min(len(label), 255))
        added = block.number("added", (kept,), min(len(label) - kept, 255))
        byte, label = 256 + sum(label[kept:kept + 1]), label[:kept]
        for _ in range(added):
            byte = block.symbol("byte", 8, byte, 2654435761 * int.from_bytes(label[-3:], "big") % 2 ** 32 >> 20)
            label += bytes([byte])
        yield label.decode()
