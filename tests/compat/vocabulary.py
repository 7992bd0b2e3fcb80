"""The words that each release knows. Later ones add to these lists, so they are not read from the source."""
import dataclasses

COMMANDS = """
    line point polyline polygon move to rect triangle circle ellipse arc fill flood clear text pattern color blend
    width cap join dash antialias algorithm textsize clip origin output reset frame present rate sleep sync size get
    crc screenshot trace info stats outputs modes mode patterns help quit wait subscribe unsubscribe cursor""".split()
PATTERNS = """
    smpte smpte-sd ebu pluge ramp window grid overscan checker stripes star card""".split()
ALGORITHMS = """
    simple improved dda bresenham midpoint fast twostep sparse packed paired""".split()
FORMATS = """
    xrgb8888 xbgr8888 rgb888 rgb565 xrgb2101010""".split()
COLOR_NAMES = """
    aliceblue antiquewhite aqua aquamarine azure beige bisque black blanchedalmond blue blueviolet brown burlywood
    cadetblue chartreuse chocolate coral cornflowerblue cornsilk crimson cyan darkblue darkcyan darkgoldenrod
    darkgray darkgreen darkgrey darkkhaki darkmagenta darkolivegreen darkorange darkorchid darkred darksalmon
    darkseagreen darkslateblue darkslategray darkslategrey darkturquoise darkviolet deeppink deepskyblue dimgray
    dimgrey dodgerblue firebrick floralwhite forestgreen fuchsia gainsboro ghostwhite gold goldenrod gray green
    greenyellow grey honeydew hotpink indianred indigo ivory khaki lavender lavenderblush lawngreen lemonchiffon
    lightblue lightcoral lightcyan lightgoldenrodyellow lightgray lightgreen lightgrey lightpink lightsalmon
    lightseagreen lightskyblue lightslategray lightslategrey lightsteelblue lightyellow lime limegreen linen magenta
    maroon mediumaquamarine mediumblue mediumorchid mediumpurple mediumseagreen mediumslateblue mediumspringgreen
    mediumturquoise mediumvioletred midnightblue mintcream mistyrose moccasin navajowhite navy oldlace olive
    olivedrab orange orangered orchid palegoldenrod palegreen paleturquoise palevioletred papayawhip peachpuff peru
    pink plum powderblue purple rebeccapurple red rosybrown royalblue saddlebrown salmon sandybrown seagreen
    seashell sienna silver skyblue slateblue slategray slategrey snow springgreen steelblue tan teal thistle tomato
    turquoise violet wheat white whitesmoke yellow yellowgreen transparent""".split()
INFO_KEYS = """
    protocol outputs output card driver width height mode format rotate connected active shadow vblank""".split()
STATS_KEYS = """
    commands errors dropped frames clients connections""".split()
# Their values differ from run to run, or from release to release.
CHANGING_KEYS = """
    version late draw_ns""".split()


@dataclasses.dataclass(frozen=True)
class Release:
    commit: str
    listed: list[str]  # by `help` and `patterns`
    keys: list[str]  # in `info` and `stats`
    daemon_flags: list[str]  # good and bad, each tried for its exit status
    client_flags: list[str]


FIRST = Release("d07ba59", COMMANDS + PATTERNS, INFO_KEYS + STATS_KEYS, [
    "", "--help", "--version", "--oops", "oops", "--format oops", "--format RGB565", "--format=rgb888", "--rotate 45",
    "--rotate", "--headless 0x0", "--headless 16385x1", "--headless 9X9", "--headless oops", "--font missing",
    "--script missing", "--snapshot missing/picture.png", "--snapshot -", "--shadow"
], [
    "size", "oops", "quit oops", "oops quit", "-h", "--help", "--version", "--oops", "-x", "-f", "-f missing",
    "-f - -f -", "--file - size", "-o missing/picture.png size", "--output - size", "-s missing size",
    "--socket missing size", "lab size", "bench size", "size\nsize", "frame", "present"
])

COMMANDS_0_2 = """
    image font align background measure steps monitor edid timings modeline power properties property cancel onclose
    onerror encoding""".split()
FORMATS_0_2 = """
    argb8888 abgr8888 argb2101010""".split()
V0_2 = Release("fff96dd", FIRST.listed + COMMANDS_0_2, FIRST.keys + ["power", "mode_name"], [
    *(f"--format {name}" for name in FORMATS_0_2), "--group", "--vt oops", "--mode oops"
], [
    "-e size", "-e oops size", "--exit-on-error size", "-n size", "-n oops", "--check clear red", "-n frame",
    "-s missing -n size", "--wait 1 size", "--wait oops size", "--wait 0 -s missing size", "line -5 0 9 9", "line 1 2",
    "fill rect 0 0 9 9 navy", "clear size", "help line", "cancel", "show", "show missing", "show -",
    "show picture.png", "show picture.png 0 0 9 9 nearest", "show picture.png 0 0", "lab 0 0 9 4 dda",
    "lab 0 0 9 4 oops"
])
RELEASES = [FIRST, V0_2]
