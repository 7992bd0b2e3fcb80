# shellcheck shell=sh
# What the examples share. Sets $socket as kmsdraw does, to the first place where a daemon answers.

for socket in "${KMSDRAW_SOCKET:-}" "${XDG_RUNTIME_DIR:+$XDG_RUNTIME_DIR/kmsdraw.sock}" /run/kmsdraw.sock ''; do
    [ -S "$socket" ] && socat -u /dev/null "UNIX-CONNECT:\"$socket\"" 2>/dev/null && break
done
if [ -z "$socket" ]; then
    echo "$0: no daemon answers; start kmsdrawd, or set KMSDRAW_SOCKET (socat must be installed)" >&2
    exit 2
fi

# Runs the commands on standard input at $socket, and prints the answers without their "ok".
# Without -t, socat would give up on a wait or a sleep after half a second. The last answer is
# to our own sync, so a daemon that has gone is a failure too. `onclose cancel` lets Ctrl-C stop
# what has already been sent.
draw() {
    { echo onclose cancel; cat; echo sync; } | socat -t 86400 - "UNIX-CONNECT:\"$socket\"" | awk '
        { finished = ($0 == "ok") }
        /^error/ { print > "/dev/stderr"; failed = 1; exit }
        sub(/^ok /, "")
        END { exit failed || !finished }'
}

check_count() {
    case $1 in
    '' | *[!0-9]*) echo "$0: '$1' is not a count; give a whole number, or 0 for ever" >&2 && exit 2 ;;
    esac
}

# repeat COUNT COMMAND: runs it that often, or until interrupted for a count of 0.
repeat() {
    check_count "$1"
    runs=0
    while [ "$1" -eq 0 ] || [ "$runs" -lt "$1" ]; do
        "$2" || exit 2
        runs=$((runs + 1))
    done
}

# animate COUNT COMMAND: draws all that the repeated command prints, on one connection.
animate() {
    check_count "$1"
    repeat "$@" | draw || exit 2
}
