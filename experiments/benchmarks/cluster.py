"""How a cluster scales, how soon it recovers, and what its coordinator costs."""

import statistics
import struct
import time

from harness import REPEATS
from local_cluster import cpu_seconds, local_cluster, simulated


def seconds_with(silos: int) -> float:
    with local_cluster() as cluster:
        for _ in range(silos):
            cluster.silo(workers=1)
        cluster.submit("warm-up", simulated(designs=64, frames=16))
        cluster.wait_until_done("warm-up")
        cluster.submit("timed", simulated(designs=64, frames=80))
        start = time.time()
        cluster.wait_until_done("timed")
        return time.time() - start


def pause_after_death(of_coordinator: bool) -> float:
    """The longest time without a new part. With two silos, the survivor must find the death alone."""
    with local_cluster() as cluster:
        coordinator = cluster.silo(workers=1)
        cluster.submit("run", simulated(designs=64, frames=40))
        worker = cluster.silo(workers=1)
        time.sleep(1)
        (coordinator if of_coordinator else worker).kill()
        cluster.wait_until_done("run")
        times = cluster.part_times("run")
        return max(later - earlier for earlier, later in zip(times, times[1:]))


def coordinator_seconds_per_shard(leases: int) -> tuple[float, float]:
    """The processor time of a silo that only coordinates, and of Redis, while another holds so many leases of tiny shards."""
    with local_cluster() as cluster:
        (cluster.folder / "dot.pfm").write_bytes(b"Pf\n1 1\n-1\n" + struct.pack("<f", 1))
        coordinator, redis = cluster.silo(workers=0), cluster.processes[0]
        cluster.submit("run", simulated(designs=16 * 9000, frames=1, scene="{file: dot.pfm, median_lux: 1}"))
        cluster.silo(workers=leases)
        samples = []
        for parts in (3000, 7500):
            while (done := len(cluster.part_times("run"))) < parts:
                time.sleep(0.5)
            samples.append((done, cpu_seconds(coordinator), cpu_seconds(redis)))
        shards, coordinator_seconds, redis_seconds = (late - early for early, late in zip(*samples))
        return coordinator_seconds / shards, redis_seconds / shards


def run() -> None:
    rounds = [(seconds_with(1), seconds_with(2)) for _ in range(REPEATS)]
    one, two = (statistics.median(seconds) for seconds in zip(*rounds))
    print(f"One silo of one worker: {one:.1f} s. Two: {two:.1f} s, or {one / two:.2f} times as fast", flush=True)
    for name, of_coordinator in (("a worker", False), ("the coordinator", True)):
        print(f"Longest pause after SIGKILL of {name}: {pause_after_death(of_coordinator):.1f} s", flush=True)
    for leases in (2, 1000):
        silo, redis = coordinator_seconds_per_shard(leases)
        print(f"With {leases} leases out, a shard costs the coordinator {silo * 1e3:.2f} ms and Redis {redis * 1e3:.2f} ms", flush=True)
