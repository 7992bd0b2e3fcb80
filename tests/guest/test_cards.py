"""Drawing, flipping and leaving, on each emulated card."""
import pytest
from PIL import Image

from support.daemon import pairs
from support.guest import SOCKET, Guest
from support.scenes import (BLUE, DIAGONAL, GREEN, PANEL, RED, WHITE, Client, diagonal, mark_console,
                            wait_for_console)

SIZES = {"bochs": PANEL, "virtio-1366": (1366, 768), "cirrus": PANEL, "qxl": PANEL}


@pytest.fixture(scope="module", params=SIZES)
def guest(request):
    with Guest(request.param) as booted:
        mark_console(booted, 1)
        yield booted


def only_on(*cards):
    """Marks a test for some cards. They are still shared with the other tests."""
    def mark(test):
        test.cards = cards
        return test
    return mark


def test_a_line_sent_with_socat_shows_and_the_console_returns(guest):
    with guest.daemon():
        guest.check(f"echo '{DIAGONAL}' | socat - UNIX-CONNECT:{SOCKET}")
        guest.wait_for_picture(diagonal(SIZES[guest.card]))
    wait_for_console(guest, 1)


def test_without_a_seat_the_display_is_restored_too(guest):
    with guest.daemon("--no-seat", "--no-shadow", "--rotate", "90") as daemon:
        daemon.send(DIAGONAL)
        guest.wait_for_picture(diagonal(SIZES[guest.card][::-1]).rotate(-90, expand=True))
    wait_for_console(guest, 1)


def test_a_new_mode_clears_the_picture_and_a_bad_one_keeps_it(guest):
    with guest.daemon() as daemon:
        assert daemon.send("clear blue", "mode 800x600", "size", DIAGONAL) == ["ok 800 600"]
        [error] = daemon.send("mode 801x600")
        assert "has no mode 801x600" in error
        guest.wait_for_picture(diagonal((800, 600)))


def test_legacy_calls_set_modes_flip_and_restore_too(guest):
    with guest.daemon(launcher="KMSDRAW_NO_ATOMIC=1") as daemon:
        assert daemon.send("mode 800x600", "clear blue", "frame", DIAGONAL, "present", "sync") == ["ok"]
        guest.wait_for_picture(diagonal((800, 600), BLUE))
    wait_for_console(guest, 1)


def test_frames_show_on_top_of_the_picture(guest):
    expected = diagonal(SIZES[guest.card], BLUE)
    for y in (100, 200, 300):
        expected.putpixel((0, y), WHITE)
    with guest.daemon() as daemon:
        daemon.send("clear blue", "frame", "point 0 100", "present", "point 0 200", "frame", DIAGONAL, "present",
                    "point 0 300")
        guest.wait_for_picture(expected)


@only_on("cirrus")
@pytest.mark.parametrize("name", ["rgb565", "rgb888"])
def test_narrow_formats(guest, name):
    expected = diagonal(PANEL, BLUE)
    with guest.daemon("--format", name) as daemon:
        assert pairs(daemon.send("clear blue", DIAGONAL, "info")[0])["format"] == name
        # QEMU widens five bits to eight with zeros.
        guest.wait_for_screen(lambda screen: screen.point(lambda level: 255 if level >= 248 else level) == expected)


@only_on("bochs")
def test_a_drawn_cursor_follows_the_tablet_and_never_harms_the_picture(guest):
    def arrow_at(x, y):
        def shows(screen):
            patched = screen.copy()
            patched.paste(BLUE, (x, y, x + 16, y + 16))
            return screen.getpixel((x + 1, y + 3)) == WHITE and patched == diagonal(PANEL, BLUE)
        return shows

    with guest.daemon() as daemon:
        before = daemon.send("clear blue", DIAGONAL, "crc", "cursor on")
        for share, x, y in [(0.25, 256, 767 - 192), (0.75, 767, 767 - 575)]:
            guest.pointer(share, 1 - share)
            guest.wait_for_screen(arrow_at(x, y))
        assert daemon.send("crc", "cursor off") == before
        guest.wait_for_picture(diagonal(PANEL, BLUE))


@only_on("virtio-1366", "qxl")
def test_a_hardware_cursor_follows_the_tablet(guest):
    width, height = SIZES[guest.card]
    cursor = f"grep -q 'crtc-pos=64x64+{width - 1}+0' /sys/kernel/debug/dri/0/state"
    with guest.daemon("--no-shadow") as daemon:
        assert pairs(daemon.send(DIAGONAL, "cursor on", "info")[0])["shadow"] == "no"
        guest.pointer(1, 0)
        guest.wait_for(cursor)
        guest.wait_for_picture(diagonal((width, height)))
        daemon.send("cursor off")
        assert guest.check("grep -c '^[[:space:]]fb=[1-9]' /sys/kernel/debug/dri/0/state") == "1"


def animate(guest, body):
    """Sends frames of each colour in turn until the daemon stops."""
    frames = "\n".join(f"frame\n{body.format(color=color)}\npresent" for color in ("#00ff00", "blue"))
    guest.check(f"yes '{frames}' | socat -u - UNIX-CONNECT:{SOCKET} 2>/dev/null &")


def watch_changes(guest, pictures, changes):
    """Every dump must be one of the pictures, until the screen has changed so many times."""
    allowed = [picture.tobytes() for picture in pictures]
    shown = [allowed.index(guest.wait_for_screen(lambda screen: screen.tobytes() in allowed).tobytes())]

    def has_changed_enough(screen):
        assert bool(screen.tobytes() in allowed), f"a half-drawn frame, with colours {screen.getcolors()}"
        if (index := allowed.index(screen.tobytes())) != shown[-1]:
            shown.append(index)
        return len(shown) > changes

    guest.wait_for_screen(has_changed_enough)


# Cirrus has one page of video memory, into which its driver copies each frame.
@only_on("bochs", "virtio-1366")
def test_no_dump_shows_a_half_drawn_frame(guest):
    with guest.daemon():
        animate(guest, "clear\nfill rect 0 0 100% 50% {color}\nfill rect 0 50% 100% 100% {color}\n" + DIAGONAL)
        watch_changes(guest, [diagonal(SIZES[guest.card], color) for color in (GREEN, BLUE)], 10)


@only_on("bochs", "virtio-1366")
def test_a_second_clients_drawing_survives_the_flips(guest):
    pictures = [diagonal(SIZES[guest.card]) for _ in range(2)]
    for picture, color in zip(pictures, (GREEN, BLUE)):
        picture.paste(color, (0, 500, 100, 600))
    with guest.daemon() as daemon:
        animate(guest, "fill rect 0 500 99 599 {color}")
        guest.wait_for_screen(lambda screen: screen.getpixel((0, 500)) in (GREEN, BLUE))
        daemon.send(DIAGONAL)
        watch_changes(guest, pictures, 4)


@only_on("bochs", "virtio-1366")
def test_a_client_killed_inside_a_frame_leaves_no_trace(guest):
    expected = Image.new("RGB", SIZES[guest.card], BLUE)
    with guest.daemon() as daemon:
        with Client(guest, "clear blue", "frame", "clear white"):
            guest.wait_for_picture(expected)
        daemon.send("frame", "point 5 5 red", "present")
        expected.putpixel((5, 5), RED)
        guest.wait_for_picture(expected)


def test_an_idle_daemon_never_wakes(guest):
    with guest.daemon() as daemon:
        daemon.send(DIAGONAL, "frame", "point 1 1", "present", "sync")
        switches = f"cat /proc/{daemon.pid}/task/*/status | grep ctxt_switches"
        guest.wait_for(f'before=$({switches}); sleep 1; [ "$before" = "$({switches})" ]')
