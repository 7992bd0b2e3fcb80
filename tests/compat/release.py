#!/usr/bin/python3
"""Records the releases' answers, or compares a build with a release and cuts each difference down."""
import argparse
import dataclasses
import functools
import itertools
import subprocess
import sys
from pathlib import Path

sys.dont_write_bytecode = True
sys.path[0] = str(Path(__file__).resolve().parents[1])

from compat import recording
from compat.answers import answers_of, flag_statuses
from compat.script import Script
from compat.scripts import FAMILIES, has_text, recorded, script_named, without_text
from compat.vocabulary import RELEASES, Release
from support.daemon import BUILD, SOURCE


@functools.cache
def programs_of(commit: str) -> Path:
    folder = SOURCE / "build" / commit
    if not (folder / "kmsdraw").exists() or not (folder / "kmsdrawd").exists():
        folder.mkdir(parents=True, exist_ok=True)
        archive = subprocess.run(["git", "-C", SOURCE, "archive", commit], stdout=subprocess.PIPE, check=True)
        subprocess.run(["tar", "x"], input=archive.stdout, cwd=folder, check=True)
        subprocess.run("autoreconf -i && ./configure -q --with-freetype && make -s -j2", shell=True, cwd=folder,
                       check=True)
    return folder


def record(release: Release, families: list[str]) -> None:
    """Other families keep their rows, and so do other fonts."""
    programs, rows = programs_of(release.commit), recording.read(release)

    def add(name: str, script: Script) -> None:
        rows[name] = [recording.script_digest(script), recording.answers_digest(answers_of(script, programs))]

    if "flags" in families:
        rows["flags"] = [recording.answers_digest(flag_statuses(release, programs))]
    for name in recorded(release):
        if name.split("-")[0] in families:
            script = script_named(name)
            add(name, without_text(script) if has_text(name) else script)
            if has_text(name):
                add(f"{name}@{recording.font_version()}", script)
    recording.write(release, rows)


def first_difference(wanted: list[str], found: list[str]) -> str | None:
    for number, (one, other) in enumerate(itertools.zip_longest(wanted, found), 1):
        if one != other:
            return f"answer {number} is {other!r:.300}, and the release's is {one!r:.300}"
    return None


def difference(script: Script, release: Path, build: Path) -> str | None:
    wanted = answers_of(script, release)
    try:
        return first_difference(wanted, answers_of(script, build))
    except (AssertionError, OSError, ValueError, subprocess.TimeoutExpired) as failure:
        return f"the build failed: {failure!r:.2000}"


def shortened(script: Script, release: Path, build: Path, tries: int) -> Script:
    """Drops ever smaller stretches of lines, and then options, for as long as the answers still differ."""
    def attempt(**changes: object) -> bool:
        nonlocal script, tries
        tries -= 1
        shorter = dataclasses.replace(script, **changes)
        differs = tries >= 0 and difference(shorter, release, build) is not None
        script = shorter if differs else script
        return differs

    attempt(route="socket", encoding="utf-8")
    stretch = len(script.lines)
    while stretch > 0 and tries > 0:
        before = len(script.lines)
        stretch = (min(stretch, before) + 1) // 2
        for end in range(before, 0, -max(stretch, 1)):
            # A lone `subscribe` would hold the connection open for ever.
            kept = [line for line in script.lines[max(end - stretch, 0):end] if "unsubscribe" in line.lower()]
            if tries > 0 and len(kept) < min(stretch, end):
                attempt(lines=script.lines[:max(end - stretch, 0)] + kept + script.lines[end:])
        if stretch == 1 and len(script.lines) == before:
            break
    attempt(options=[])
    return script


def compare(names: list[str], other: Path | None, build: Path, tries: int) -> bool:
    for name in names:
        if name == "flags":
            for each in RELEASES:
                wanted = flag_statuses(each, other or programs_of(each.commit))
                if found := first_difference(wanted, flag_statuses(each, build)):
                    print(f"flags: {found}")
                    return False
            continue
        script = script_named(name)
        release = other or programs_of(script.release.commit)
        if not (found := difference(script, release, build)):
            continue
        print(f"{name}: {found}", flush=True)
        script = shortened(script, release, build, tries)
        path = build / f"{name}.kms"
        path.write_bytes(script.encode("".join(script.lines)))
        print(f"{path}: {len(script.lines)} lines and a last crc, by {script.route}, on --headless {script.size}",
              *script.options)
        print(*(f"    {line!r:.200}" for line in script.lines[:30]), sep="\n")
        print(difference(script, release, build) or "The difference comes and goes, so look for a race.")
        return False
    print(f"{len(names)} scripts give the same answers")
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("job", choices=["record", "compare"])
    parser.add_argument("names", nargs="*",
                        help=f"scripts such as mixed-3, 'flags', or families: {', '.join(FAMILIES)} (default: all)")
    parser.add_argument("--release", type=Path,
                        help="compare with the programs in this folder (default: each script's release, built from git)")
    parser.add_argument("--build", type=Path, default=BUILD,
                        help="the folder of the programs to test (default: %(default)s)")
    parser.add_argument("--seeds", type=int, default=10, help="how many of each family (default: %(default)s)")
    parser.add_argument("--first", type=int, default=100,
                        help="the first seed (default: %(default)s, past those recorded)")
    parser.add_argument("--tries", type=int, default=400,
                        help="the most runs to spend on cutting down (default: %(default)s)")
    arguments = parser.parse_intermixed_args()
    chosen = arguments.names or ["flags", *FAMILIES]
    if unknown := [name for name in chosen if name != "flags" and name.split("-")[0] not in FAMILIES]:
        parser.error(f"there is no script or family {unknown[0]!r}; see --help")
    if arguments.job == "record":
        for release in RELEASES:
            record(release, [name.split("-")[0] for name in chosen])
        return 0
    seeds = range(arguments.first, arguments.first + arguments.seeds)
    names = [name for name in chosen if name not in FAMILIES]
    names += [f"{family}-{seed}" for seed in seeds for family in chosen if family in FAMILIES]
    other = arguments.release and arguments.release.resolve()
    return 0 if compare(names, other, arguments.build.resolve(), arguments.tries) else 1


if __name__ == "__main__":
    sys.exit(main())
