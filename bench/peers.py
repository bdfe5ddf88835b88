"""Times one peer on the cases given as JSON on standard input, and prints its times and answers as JSON."""

import json
import sys
from collections.abc import Callable
from time import perf_counter
from typing import Any, TypedDict, TypeAlias

import cimba
import ciw
import numpy as np
import pandas as pd
import phph
from numpy.typing import NDArray
from quantecon import gth_solve
from scipy.integrate import odeint
from scipy.linalg import expm

Case = dict[str, Any]
Array: TypeAlias = NDArray[np.float64]

# Beyond this a dense exponential is far slower than LSODA.
MAX_DENSE_STATES = 1100
MAX_RUNS = 20
SECONDS_PER_METHOD = 1.5


class Timing(TypedDict):
    """A method's best time, and the numbers by which its answer is compared."""

    method: str
    ms: float
    answer: list[float]


def best_time(method: str, solve: Callable[[], list[float]]) -> Timing:
    """Run `solve` repeatedly for a short while and keep its best time."""
    seconds: list[float] = []
    answer: list[float] = []
    while len(seconds) < MAX_RUNS and sum(seconds) < SECONDS_PER_METHOD:
        began = perf_counter()
        answer = solve()
        seconds.append(perf_counter() - began)
    return Timing(method=method, ms=1000 * min(seconds), answer=answer)


def forward(births: Array, deaths: Array, start: Array, times: list[float]) -> Array:
    """Solve the forward equations of a birth-death chain by banded LSODA."""
    leaving = births + deaths
    jacobian = np.vstack([deaths, -leaving, births])

    def slope(pi: Array, _time: float) -> Array:
        change: Array = -leaving * pi
        change[1:] += births[:-1] * pi[:-1]
        change[:-1] += deaths[1:] * pi[1:]
        return change

    path = odeint(slope, start, times, Dfun=lambda *_: jacobian, ml=1, mu=1, rtol=1e-10, atol=1e-13, mxstep=10**6)
    return np.asarray(path)


def transient(case: Case) -> Timing:
    """Find the mean of M/M/s/K at evenly spaced times, by the faster of SciPy's two best methods."""
    queue, times = case["scenario"], case["ask"]["times"]
    states = np.arange(queue["K"] + 1)
    births = np.where(states < queue["K"], float(queue["lambda"]), 0.0)
    deaths = np.minimum(states, queue["s"]) * float(queue["mu"])
    start = (states == case["ask"]["start"]).astype(float)

    def banded_lsoda() -> list[float]:
        return list(forward(births, deaths, start, times) @ states)

    def dense_exponential() -> list[float]:
        generator = np.diag(-births - deaths) + np.diag(births[:-1], 1) + np.diag(deaths[1:], -1)
        transition = expm(generator * times[1])
        path = [start]
        while len(path) < len(times):
            path.append(path[-1] @ transition)
        return list(np.array(path) @ states)

    timings = [best_time("banded LSODA", banded_lsoda)]
    if len(states) <= MAX_DENSE_STATES:
        timings.append(best_time("dense expm", dense_exponential))
    return min(timings, key=lambda timing: timing["ms"])


def schedule(case: Case) -> Timing:
    """Find the mean number present at the end of each period of a day that starts empty."""
    day, states = case["scenario"], np.arange(case["states"])

    def banded_lsoda() -> list[float]:
        pi, means = (states == 0).astype(float), []
        for arrivals, servers in zip(day["lambda"], day["s"], strict=True):
            births = np.where(states < states[-1], float(arrivals), 0.0)
            deaths = np.minimum(states, servers) * day["mu"] + np.maximum(states - servers, 0) * day.get("theta", 0.0)
            pi = forward(births, deaths, pi, [0.0, day["period"]])[1]
            means.append(float(pi @ states))
        return means

    return best_time("banded LSODA", banded_lsoda)


def dense(case: Case) -> Timing:
    """Find the steady state of the dense generator that `denseChain` in solvers.mjs also builds."""
    row, column = np.indices((case["states"], case["states"]))
    generator = 1.0 + (7 * row + 13 * column + row * column) % 9
    np.fill_diagonal(generator, 0.0)
    np.fill_diagonal(generator, -generator.sum(axis=1))
    gth_solve(np.full((2, 2), 0.5))  # Numba compiles on the first call.
    return best_time("gth_solve", lambda: list(gth_solve(generator)))


def phases(case: Case) -> Timing:
    """Find the mean wait, the mean number and the chance of waiting in PH/PH/s."""
    queue = case["scenario"]

    def scaled(shape: Case, rate: float) -> list[Any]:
        alpha, generator = np.array(shape["alpha"], dtype=float), np.array(shape["T"], dtype=float)
        mean = np.linalg.solve(-generator.T, alpha).sum()
        return [np.matrix(alpha), np.matrix(generator * mean * rate)]

    def solve() -> list[float]:
        arrival, service = scaled(queue["arrival"], queue["lambda"]), scaled(queue["service"], queue["mu"])
        model = phph.model(*arrival, *service, queue["s"])
        return [float(model.meanWaitingTime()), float(model.meanOccupancy()), float(model.probWait())]

    return best_time("phph", solve)


def ciw_simulator(case: Case) -> Timing:
    """Simulate M/M/s with Ciw, and give the mean wait."""
    queue = case["scenario"]
    network = ciw.create_network(
        arrival_distributions=[ciw.dists.Exponential(queue["lambda"])],
        service_distributions=[ciw.dists.Exponential(queue["mu"])],
        number_of_servers=[queue["s"]],
    )

    def run() -> list[float]:
        ciw.seed(1)
        simulation = ciw.Simulation(network)
        simulation.simulate_until_max_customers(case["customers"])
        return [float(np.mean([record.waiting_time for record in simulation.get_all_records()]))]

    return best_time("Ciw", run)


def cimba_simulator(case: Case) -> Timing:
    """Simulate M/M/s with Cimba on one thread, and give the mean wait by Little's law."""
    queue = case["scenario"]

    # The servers are processes and the line is a count, which spares Cimba a process for each customer.
    # The type check runs without the peers installed, so it cannot see into Cimba.
    class Station(cimba.Model):  # type: ignore[misc]
        gap: cimba.Input[float] = cimba.inputs.dist.exponential(mean=1 / queue["lambda"])
        service: cimba.Input[float] = cimba.inputs.dist.exponential(mean=1 / queue["mu"])
        line: cimba.Container
        mean_line: cimba.Output[float]

        @cimba.process  # type: ignore[untyped-decorator]
        def arrive(self) -> None:
            while True:
                cimba.hold(self.gap.next())
                self.line.put(1)

        @cimba.process(copies=queue["s"])  # type: ignore[untyped-decorator]
        def serve(self) -> None:
            while True:
                self.line.get(1)
                cimba.hold(self.service.next())

        @cimba.on_end  # type: ignore[untyped-decorator]
        def measure(self) -> None:
            self.mean_line = self.line.mean_level()

    station = Station()

    def run(customers: int) -> list[float]:
        window = cimba.Window(duration=customers / queue["lambda"])
        results = cimba.Experiment(station, window=window, seed=1).run(workers=1, on_failure="raise")
        return [float(np.mean(results[station].mean_line.values)) / queue["lambda"]]

    run(100)  # Numba compiles on the first call.
    return best_time("Cimba", lambda: run(case["customers"]))


def log(case: Case) -> Timing:
    """Read a log's three columns of stamps, whose format is given, and take the mean wait and service in seconds."""

    def read() -> list[float]:
        frame = pd.read_csv(case["path"])
        arrival, start, end = (pd.to_datetime(frame[name], format=case["format"]) for name in frame.columns)
        return [float(spans.dt.total_seconds().mean()) for spans in (start - arrival, end - start)]

    read()  # Sojourn, too, gets a first run to warm up.
    return best_time("pandas", read)


if __name__ == "__main__":
    peers = (transient, schedule, dense, phases, ciw_simulator, cimba_simulator, log)
    peer = {peer.__name__: peer for peer in peers}[sys.argv[1]]
    json.dump([peer(case) for case in json.load(sys.stdin)], sys.stdout)
