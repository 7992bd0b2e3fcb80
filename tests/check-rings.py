#!/usr/bin/python3
"""Usage: check-rings.py BUILD-FOLDER [SOURCE-FOLDER]

Fails if files under src/ call each other in a ring, by the symbols of their objects. Using another
file's data, or taking its function's address, counts as a call. A callback does not.
"""
import subprocess
import sys
from pathlib import Path

# For each file, the files that it uses and one symbol from each.
Uses = dict[str, dict[str, str]]


def read_uses(build: Path, source: Path) -> Uses:
    """Starts from the sources, so that the object of a file that has moved is not counted."""
    names = sorted(str(path.relative_to(source)) for path in source.glob("src/**/*.c"))
    needs: dict[str, list[str]] = {}
    homes: dict[str, list[str]] = {}
    for name in names:
        if not (built := (build / name).with_suffix(".o")).exists():
            continue
        listing = subprocess.run(["nm", "-gP", built], stdout=subprocess.PIPE, text=True, check=True).stdout
        needs[name] = []
        for symbol, kind, *_ in map(str.split, listing.splitlines()):
            if kind in "Uvw":
                needs[name].append(symbol)
            else:
                homes.setdefault(symbol, []).append(name)
    return {
        name: {home: symbol
               for symbol in symbols for home in homes.get(symbol, [])}
        for name, symbols in needs.items()
    }


def shortest_ring(uses: Uses, start: str) -> list[str]:
    paths, seen = [[start]], {start}
    for path in paths:
        if start in uses[path[-1]]:
            return path
        paths += [[*path, name] for name in uses[path[-1]] if name not in seen]
        seen.update(uses[path[-1]])
    return []


def main(build: Path, source: Path = Path(__file__).resolve().parents[1]) -> int:
    uses = read_uses(build, source)
    if not uses:
        sys.exit(f"there are no object files under {build}/src; build there first")
    rings = {frozenset(ring): ring for name in reversed(uses) if (ring := shortest_ring(uses, name))}
    for ring in sorted(rings.values()):
        print("a ring of calls; move what is shared down a level, or pass a callback:")
        for caller, callee in zip(ring, ring[1:] + ring[:1]):
            print(f"    {caller} uses {uses[caller][callee]} in {callee}")
    return 1 if rings else 0


if __name__ == "__main__":
    sys.exit(main(*map(Path, sys.argv[1:])) if len(sys.argv) in (2, 3) else __doc__)
