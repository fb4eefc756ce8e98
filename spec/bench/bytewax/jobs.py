"""The jobs in Bytewax. Each takes the stream of events and gives a stream of (key, time, value)."""

from datetime import datetime, timedelta, timezone
from operator import attrgetter

import bytewax.operators as op
import bytewax.operators.windowing as win

EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
MILLISECOND = timedelta(milliseconds=1)

# The kinds of events/streams.js.
LEFT = RIDE_START = 0
PERSON, AUCTION, BID = range(3)


class Event:
    """It is made off the clock, with its time and keys in the types that Bytewax needs."""

    __slots__ = ("time", "at", "kind", "key", "user", "value")

    def __init__(self, time, kind, key, user, value):
        self.time = int(time)
        self.at = EPOCH + self.time * MILLISECOND
        self.kind = kind
        self.key = str(key)
        self.user = str(user)
        self.value = value


def keyed(events, field="key", kinds=None):
    key_of = attrgetter(field) if field else lambda _: "all"
    return op.flat_map_batch(
        "key", events, lambda batch: [(key_of(event), event) for event in batch if not kinds or event.kind in kinds]
    )


def fold(events, bound, windower, create, step, merge=None):
    # Bytewax's watermark also moves with the system's clock. Stopping that clock makes a replay repeatable.
    clock = win.EventClock(attrgetter("at"), bound * MILLISECOND, lambda: EPOCH, lambda _: None)
    return win.fold_window("fold", events, clock, windower, create, step, merge, ordered=False).down


def fold_fixed(events, bound, size, slide, create, step):
    """Gives (key, window's end, total)."""
    totals = fold(events, bound, win.SlidingWindower(size * MILLISECOND, slide * MILLISECOND, EPOCH), create, step)
    return op.map("label", totals, lambda row: (row[0], row[1][0] * slide + size, row[1][1]))


def best_of_each_window(rows):
    """Each key has its own watermark, so only the end of input shows that a window has all of its keys."""
    by_end = op.key_on("by_end", rows, lambda row: str(row[1]))
    best = op.reduce_final("best", by_end, lambda a, b: b if (b[2], int(a[0])) > (a[2], int(b[0])) else a)
    return op.key_rm("unkey", best)


def sessions(events, bound, gap, value_of):
    def step(total, event):
        return max(total[0], event.time), total[1] + value_of(event)

    def merge(a, b):
        return max(a[0], b[0]), a[1] + b[1]

    totals = fold(events, bound, win.SessionWindower(gap * MILLISECOND), lambda: (0, 0), step, merge)
    return op.map("label", totals, lambda row: (row[0], row[1][1][0] + gap, row[1][1][1]))


def tumbling_sum(events, bound, size):
    return fold_fixed(keyed(events), bound, size, size, int, lambda total, event: total + event.value)


def sliding_average(events, bound, size, slide):
    def step(total, event):
        return total[0] + event.value, total[1] + 1

    totals = fold_fixed(keyed(events), bound, size, slide, lambda: (0, 0), step)
    return op.map("average", totals, lambda row: (row[0], row[1], row[2][0] / row[2][1] * 1000))


def hot_items(events, bound, size, slide):
    return best_of_each_window(fold_fixed(keyed(events, kinds=[BID]), bound, size, slide, int, lambda n, _: n + 1))


def highest_bid(events, bound, size):
    def step(best, bid):
        wins = not best or bid.value > best.value or (bid.value == best.value and int(bid.key) < int(best.key))
        return bid if wins else best

    bids = fold_fixed(keyed(events, None, [BID]), bound, size, size, lambda: None, step)
    return op.map("bid", bids, lambda row: (row[2].key, row[1], row[2].value))


def new_sellers(events, bound, size):
    def step(sides, event):
        sides[event.kind].append(event)
        return sides

    def pairs(row):
        user, _, (people, auctions) = row
        return [(user, person.time, auction.key) for person in people for auction in auctions]

    sides = fold_fixed(keyed(events, "user", [PERSON, AUCTION]), bound, size, size, lambda: ([], []), step)
    return op.flat_map("pairs", sides, pairs)


class LongRide(op.StatefulLogic):
    """Bytewax has no event-time timers, so a ride is judged by its second event or at the end of input."""

    def __init__(self, limit):
        self.limit = limit
        self.first = None

    def on_item(self, event):
        if self.first is None:
            self.first = event
            return (), self.RETAIN
        return self.alert_if(abs(event.time - self.first.time) > self.limit)

    def on_eof(self):
        return self.alert_if(self.first.kind == RIDE_START)

    def alert_if(self, is_long):
        return [(self.first.key, 0, 0)] if is_long else (), self.DISCARD

    def snapshot(self):
        return self.first


def long_rides(events, bound, limit):
    return op.key_rm("unkey", op.stateful("rides", keyed(events), lambda _: LongRide(limit)))


def interval_join(events, bound, within):
    """Bytewax has no such operator, so this is the hand loop's method in keyed state."""

    def join(rows, event):
        oldest = event.time - bound
        rows = [row for row in rows or () if row.time + (within if row.kind == LEFT else 0) >= oldest]
        pairs = ((row, event) if row.kind == LEFT else (event, row) for row in rows if row.kind != event.kind)
        results = [(left.key, left.time, right.value) for left, right in pairs if 0 <= right.time - left.time <= within]
        return [*rows, event], results

    return op.key_rm("unkey", op.stateful_flat_map("join", keyed(events), join))


QUERIES = {
    "tumblingSum": tumbling_sum,
    "slidingAverage": sliding_average,
    "sessionSum": lambda events, bound, gap: sessions(keyed(events), bound, gap, attrgetter("value")),
    "hourlyTips": lambda events, bound, size: best_of_each_window(tumbling_sum(events, bound, size)),
    "longRides": long_rides,
    "intervalJoin": interval_join,
    "hotItems": hot_items,
    "highestBid": highest_bid,
    "newSellers": new_sellers,
    "bidSessions": lambda events, bound, gap: sessions(keyed(events, "user", [BID]), bound, gap, lambda _: 1),
}
