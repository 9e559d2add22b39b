"""Five minutes of full load, with three times as many workers as cores."""

import os
import time

from local_cluster import local_cluster, simulated


def run() -> None:
    with local_cluster() as cluster:
        silos = [cluster.silo(workers=os.cpu_count() or 1) for _ in range(3)]
        cluster.submit("run", simulated(designs=1_000_000, frames=4))
        time.sleep(300)
        stopped = sum(silo.poll() is not None for silo in silos)
        print(f"{len(cluster.part_times('run'))} shards done, {stopped} silos evicted, {cluster.logs().count('was lost')} leases lost")
