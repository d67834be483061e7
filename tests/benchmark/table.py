"""Measurements, each beside what it is compared with, as rows of a Markdown table."""

import math
import statistics
from dataclasses import dataclass

HEAD = "| measure | median | p95 | compared with | ratio | target |\n|---|--:|--:|---|--:|---|"


@dataclass
class Samples:
    values: list[float]
    unit: str = "ms"

    def median(self) -> float:
        return statistics.median(self.values)

    def cells(self) -> str:
        p95 = sorted(self.values)[math.ceil(0.95 * len(self.values)) - 1]
        return f"{self} | {f'{figure(p95)} {self.unit}' if len(self.values) >= 10 else ''}"

    def __str__(self) -> str:
        return f"{figure(self.median())} {self.unit}"


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.1f}" if value >= 10 else f"{value:.2f}"


def row(measure: str, ours: Samples, compared: str = "", ratio: str = "", target: str = "", met: bool = True) -> None:
    verdict = target if met else f"{target}, **missed**"
    print(f"| {measure} | {ours.cells()} | {compared} | {ratio} | {verdict} |", flush=True)


def better_than(measure: str, ours: Samples, peers: dict[str, Samples], times: float) -> None:
    """Ours is to be `times` less than the best peer's."""
    if not peers:
        return row(measure, ours, "no peer ran")
    ratio = min(samples.median() for samples in peers.values()) / ours.median()
    compared = ", ".join(f"{name} {samples}" for name, samples in peers.items())
    return row(measure, ours, compared, f"1/{figure(ratio)}", f"1/{times:g}", ratio >= times)


def within(measure: str, ours: Samples, name: str, other: Samples, times: float) -> None:
    """Ours is to be at most `times` the other."""
    ratio = ours.median() / other.median()
    row(measure, ours, f"{name} {other}", figure(ratio), f"{times:g}", ratio <= times)


def under(measure: str, ours: Samples, limit: float) -> None:
    row(measure, ours, target=f"{limit:g} {ours.unit}", met=ours.median() <= limit)
