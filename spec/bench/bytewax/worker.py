"""Bytewax's process: `worker.py EVENTS QUERY NAME=MILLISECONDS...`. See contenders/session.js."""

import gc
import json
import struct
import sys
import time
from datetime import timedelta
from itertools import islice
from pathlib import Path

import bytewax.operators as op
from bytewax.dataflow import Dataflow
from bytewax.inputs import DynamicSource, StatelessSourcePartition
from bytewax.outputs import DynamicSink, StatelessSinkPartition
from bytewax.testing import run_main

import jobs

# Bytewax pays for each key in each batch, so large batches are its fastest.
BATCH = 50_000
MASK = 0xFFFFFFFF


class Source(DynamicSource, StatelessSourcePartition):
    def __init__(self, events):
        self.batches = iter([events[at : at + BATCH] for at in range(0, len(events), BATCH)])
        self.start = None

    def build(self, *_):
        return self

    def next_batch(self):
        self.start = self.start or time.perf_counter()
        return next(self.batches)


class Sink(DynamicSink, StatelessSinkPartition):
    def __init__(self):
        self.results = []

    def build(self, *_):
        return self

    def write_batch(self, results):
        self.results += results


def checksum(results):
    """The arithmetic of contenders/digest.js. Python is slow at it, so it is done off the clock."""
    total = 0
    for key, at, value in results:
        mixed = (int(key) + 1) * 0x2C1B3C6D & MASK
        mixed = ((mixed ^ mixed >> 15) + at) * 0x297A2D39 & MASK
        mixed = ((mixed ^ mixed >> 15) + int(value)) * 0x2C1B3C6D & MASK
        total += mixed ^ mixed >> 15
    return (total + 2**31 & MASK) - 2**31


def run(job, events, settings):
    source, sink = Source(events), Sink()
    flow = Dataflow("bench")
    op.output("results", job(op.input("events", flow, source), **settings), sink)
    # State is copied at the end of each epoch, even with no recovery store.
    run_main(flow, epoch_interval=timedelta(days=1))
    seconds = time.perf_counter() - source.start
    return {"seconds": seconds, "results": len(sink.results), "checksum": checksum(sink.results)}


def main(path, query, *pairs):
    settings = {name: int(number) for name, number in (pair.split("=") for pair in pairs)}
    unread = struct.iter_unpack("<d4i", Path(path).read_bytes())
    events = []
    gc.disable()
    for line in sys.stdin:
        count = int(line)
        events += (jobs.Event(*fields) for fields in islice(unread, max(0, count - len(events))))
        print(json.dumps(run(jobs.QUERIES[query], events[:count], settings)), flush=True)
        gc.collect()


main(*sys.argv[1:])
