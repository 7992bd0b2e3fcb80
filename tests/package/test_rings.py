"""The lint check for rings of calls."""
import subprocess
import sys

from support.daemon import SOURCE


def check(folder, **files):
    (folder / "src").mkdir(exist_ok=True)
    for name, code in files.items():
        (folder / f"src/{name}.c").write_text(code)
        subprocess.run(["cc", "-c", f"{name}.c"], cwd=folder / "src", check=True)
    return subprocess.run([sys.executable, SOURCE / "tests/check-rings.py", folder, folder], capture_output=True,
                          text=True)


def calling(name, *others):
    return "".join(f"void {other}(void);"
                   for other in others) + f"void {name}(void) {{ {''.join(f'{other}();' for other in others)} }}"


def test_calls_downwards_pass_and_a_ring_is_named(tmp_path):
    assert check(tmp_path, top=calling("top", "a", "c"), a=calling("a", "b"), b=calling("b", "c"),
                 c=calling("c")).returncode == 0
    result = check(tmp_path, c=calling("c", "a"))
    assert result.returncode == 1
    assert [line.strip() for line in result.stdout.splitlines()[1:]
            ] == ["src/a.c uses b in src/b.c", "src/b.c uses c in src/c.c", "src/c.c uses a in src/a.c"]
    (tmp_path / "src/b.c").unlink()
    assert check(tmp_path).returncode == 0


def test_a_folder_with_nothing_built_fails(tmp_path):
    result = check(tmp_path)
    assert result.returncode == 1 and "build there first" in result.stderr
