"""The words that the release knows. Later ones may be added to its lists, so these are not read from the source."""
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
