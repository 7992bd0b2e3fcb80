"""Holds the manual to the programs."""
import re
import subprocess

import pytest
from PIL import Image

from support.daemon import BUILD, KMSDRAW, KMSDRAWD, PATIENCE, SOURCE, pairs
from support.manual import DOCS

PAGES = [SOURCE / "README.md", *sorted(DOCS.glob("*.md"))]


def first_cells(text):
    cells = re.findall(r"^\| (`.*?`) \|", text, re.M)
    return [code.replace("\\|", "|") for cell in cells for code in re.findall("`(.*?)`", cell)]


def test_the_reference_lists_exactly_the_daemons_commands(daemon):
    usages = [re.split(r"  +", line)[0] for line in daemon.run("help")[:-1]]
    commands = (DOCS / "protocol.md").read_text().split("## Commands")[1].split("## Limits")[0]
    stats_table = re.search(r"\| Key in `stats`.*?\n\n", commands, re.S).group()
    assert sorted(first_cells(commands.replace(stats_table, ""))) == sorted(usages)
    assert sorted(first_cells(stats_table)) == sorted(daemon.stats())
    assert all(f"`{key}`" in commands for key in pairs(daemon.run("info")[0]))


@pytest.mark.parametrize("program", [KMSDRAW, KMSDRAWD], ids=lambda program: program.name)
def test_each_page_lists_exactly_its_programs_flags(program):
    listed = re.findall(r"^ +(?:-\w, )?(--[a-z-]+)", subprocess.check_output([program, "--help"], text=True), re.M)
    documented = [cell.split()[0] for cell in first_cells((DOCS / f"{program.name}.md").read_text()) if cell.startswith("--")]
    assert documented == listed


def test_every_link_leads_somewhere_and_every_page_is_in_the_readme():
    for page in PAGES:
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / file if file else page
            assert target.exists(), f"{page.name} links to {file}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
                assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
    assert all(f"(docs/{page.name})" in PAGES[0].read_text() for page in PAGES[1:])


def shell(daemon, script, **run):
    return subprocess.run(["sh", "-e"], input=script, env=daemon.environment, text=True, capture_output=True, timeout=PATIENCE, **run)


@pytest.mark.parametrize("page", ["README.md", "docs/protocol.md", "docs/kmsdraw.md", "docs/kmsdrawd.md"])
def test_the_commands_shown_work(start, tmp_path, page):
    """Those that build, install or start the real daemon are run by tests/package or tests/guest."""
    daemon = start("640x480")
    blocks = re.findall(r"```sh\n(.*?)```", (SOURCE / page).read_text(), re.S)
    script = "".join(block for block in blocks if not re.search(r"\./run|make|sudo", block))
    script = script.replace("/run/kmsdraw.sock", str(daemon.path)).replace("'wait key'", "'wait key 0'")
    result = shell(daemon, script, cwd=tmp_path)
    assert (result.returncode, result.stderr) == (0, "") and "error" not in result.stdout
    pictures = list(tmp_path.glob("*.png"))
    assert pictures and all(Image.open(picture).getbbox() for picture in pictures)


def test_the_lessons_code_is_the_sources():
    source = "".join(word for name in ("bresenham.c", "fast.c")
                     for word in (SOURCE / "src/raster/lines" / name).read_text().split())
    excerpts = re.findall(r"```c\n(.*?)```", (DOCS / "lines.md").read_text(), re.S)
    assert len(excerpts) == 3 and all("".join(excerpt.split()) in source for excerpt in excerpts)


def test_the_readmes_picture_is_the_demos(start):
    daemon = start("960x540")
    assert shell(daemon, f"sh '{DOCS}/demo.sh' | kmsdraw").returncode == 0
    # The upper rows hold no text, whose pixels depend on the font's version.
    assert daemon.draw().crop((0, 0, 960, 130)).tobytes() == Image.open(DOCS / "images/demo.png").crop((0, 0, 960, 130)).tobytes()


@pytest.mark.parametrize("line, expected", [
    ("kmsdrawd --s", "--socket --shadow --script --snapshot"), ("kmsdrawd --format rgb", "rgb888 rgb565"),
    ("kmsdraw --f", "--file"), ("kmsdraw pat", "pattern patterns"), ("kmsdraw la", "lab"), ("kmsdraw -f pat", ""),
    ("kmsdraw --e", "--exit-on-error"), ("kmsdraw --c", "--check"), ("kmsdraw --w", "--wait"), ("kmsdraw --wait 1", "1 10"),
    ("kmsdraw can", "cancel"), ("kmsdraw -e pattern sm", "smpte smpte-sd"), ("kmsdraw cap s", "square"),
    ("kmsdraw fill t", "triangle"), ("kmsdraw help pol", "polygon polyline"), ("kmsdraw algorithm d", "dda"),
    ("kmsdraw onerror s", "stop"), ("kmsdraw clear siz", "size"), ("kmsdraw sh", "show"),
    ("kmsdraw lab 2 1 13 5 p", "packed paired pointer"), ("kmsdraw lab 2 p", ""), ("kmsdraw show si", ""), ("kmsdraw show a.png n", "nearest")])
def test_completion(daemon, line, expected):
    words = line.split()
    script = (f"source '{BUILD}/src/completion/{words[0]}'; COMP_WORDS=({line}); COMP_CWORD={len(words) - 1}; "
              f"_{words[0]} {words[0]} {words[-1]} {words[-2]}; echo ${{COMPREPLY[*]}}")
    assert subprocess.check_output(["bash", "-c", script], env=daemon.environment, text=True).strip() == expected
    assert daemon.stats()["connections"] == 1, "a connection would start the service"


def test_help_needs_no_daemon_under_check(daemon):
    commands = "help", "size", "help steps"
    assert daemon.client("-n", *commands).stdout == daemon.client(*commands).stdout.replace(b"64 48\n", b"") != b""
