#!/usr/bin/python3
"""The paper's default cluster in SimPy, one process per node: the speed peer. Needs Debian's python3-simpy3.

Usage: simpy_peer.py [PRECISION]. Adds batches until plain batch means give the response time to that relative
half-width at 95%. Prints JSON with the estimates, the model events and the CPU seconds.
"""
import collections
import json
import random
import statistics
import sys
import time
from collections.abc import Generator

import simpy

NODES, NEED, CAPACITY = 15, 10, 20
ARRIVAL, CONSENSUS, FAILURE, REPAIR, DEMOTION, PROMOTION = 4, 5, 0.5, 10, 0.2, 8
BATCH_MS, FEWEST_BATCHES = 500, 32

Life = Generator[simpy.Event, simpy.Event, None]


class Cluster:
    def __init__(self, env: simpy.Environment) -> None:
        self.env, self.draw = env, random.Random(1).expovariate
        self.hot, self.warm, self.queue = [], simpy.Store(env), collections.deque()
        self.crew, self.changed = simpy.Resource(env), env.event()
        self.events = self.served = 0
        self.up_time = self.waited = self.last = 0.0
        self.serving = None
        for _ in range(NODES):
            env.process(self.node())
        for process in (self.source, self.consensus, self.promoter, self.demoter):
            env.process(process())

    def note(self) -> None:
        self.events += 1
        self.up_time += (self.env.now - self.last) * (len(self.hot) >= NEED)
        self.last = self.env.now

    def wake(self) -> None:
        if self.changed.callbacks and self.queue and len(self.hot) >= NEED:
            changed, self.changed = self.changed, self.env.event()
            changed.succeed()

    def node(self) -> Life:
        while True:
            self.note()
            self.hot.append(self.env.active_process)
            self.wake()
            try:
                yield self.env.timeout(self.draw(FAILURE))
                self.note()
                self.hot.remove(self.env.active_process)
                if len(self.hot) < NEED and self.serving:
                    self.serving.interrupt()
                    self.serving = None
                with self.crew.request() as turn:
                    yield turn
                    yield self.env.timeout(self.draw(REPAIR))
                self.note()
            except simpy.Interrupt:
                pass
            promoted = self.env.event()
            self.warm.put(promoted)
            yield promoted

    def promoter(self) -> Life:
        while True:
            promoted = yield self.warm.get()
            yield self.env.timeout(self.draw(PROMOTION))
            promoted.succeed()

    def demoter(self) -> Life:
        while True:
            yield self.env.timeout(self.draw(DEMOTION))
            if len(self.hot) > NEED:
                self.note()
                self.hot.pop().interrupt()

    def source(self) -> Life:
        while True:
            yield self.env.timeout(self.draw(ARRIVAL))
            self.note()
            if len(self.queue) < CAPACITY:
                self.queue.append(self.env.now)
                self.wake()

    def consensus(self) -> Life:
        while True:
            while not (self.queue and len(self.hot) >= NEED):
                yield self.changed
            self.serving = self.env.active_process
            try:
                yield self.env.timeout(self.draw(CONSENSUS))
            except simpy.Interrupt:
                continue
            self.serving = None
            self.note()
            self.served += 1
            self.waited += self.env.now - self.queue.popleft()


def half_width(batches: list[tuple[float, int]]) -> float:
    """Of the ratio of the batches' waits to their commits, relative to it."""
    waited, served = (sum(column) for column in zip(*batches))
    residuals = [wait - waited / served * commits for wait, commits in batches]
    return 1.96 * statistics.stdev(residuals) * len(batches) ** 0.5 / waited


def main(precision: float) -> None:
    start, env = time.process_time(), simpy.Environment()
    cluster = Cluster(env)
    batches: list[tuple[float, int]] = []
    while len(batches) < FEWEST_BATCHES or len(batches) % 8 or half_width(batches) > precision:
        waited, served = cluster.waited, cluster.served
        env.run(env.now + BATCH_MS)
        batches.append((cluster.waited - waited, cluster.served - served))
    print(json.dumps(dict(availability=cluster.up_time / cluster.last, response_time=cluster.waited / cluster.served,
                          events=cluster.events, seconds=time.process_time() - start)))


if __name__ == "__main__":
    main(float(sys.argv[1]) if len(sys.argv) > 1 else 0.01)
