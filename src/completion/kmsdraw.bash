# shellcheck shell=bash
# Bash completion for kmsdraw and kmsdrawd.

_kmsdraw_words() {
    mapfile -t COMPREPLY < <(compgen -W "$1" -- "${COMP_WORDS[COMP_CWORD]}")
}

_kmsdraw_flags() {
    _kmsdraw_words "$("$1" --help 2>/dev/null | grep -o -- '--[a-z][a-z-]*')"
}

# An empty answer falls back to file names.
_kmsdrawd() {
    COMPREPLY=()
    case $3 in
    --socket | --card | --font | --script | --snapshot) ;;
    --format) _kmsdraw_words 'xrgb8888 xbgr8888 rgb888 rgb565 xrgb2101010 argb8888 abgr8888 argb2101010' ;;
    --rotate) _kmsdraw_words '0 90 180 270' ;;
    --vt) _kmsdraw_words "$(seq 12)" ;;
    --group) _kmsdraw_words "$(compgen -g)" ;;
    --headless | --mode) _kmsdraw_words '640x480 1024x768 1280x720 1920x1080 3840x2160' ;;
    --output) _kmsdraw_words "$(compgen -G '/sys/class/drm/card*-*' | cut -d- -f2-)" ;;
    *) _kmsdraw_flags "$1" ;;
    esac
}

# The commands come from the daemon, so that they are never out of date.
_kmsdraw() {
    local socket=() i
    COMPREPLY=()
    for ((i = 1; i + 1 < COMP_CWORD; i++)); do
        [[ ${COMP_WORDS[i]} != -s && ${COMP_WORDS[i]} != --socket ]] || socket=(-s "${COMP_WORDS[i + 1]}")
    done
    case $3/$2 in
    -[sof]/* | --socket/* | --output/* | --file/*) ;;
    */-*) _kmsdraw_flags "$1" ;;
    *)
        local names
        names=$(timeout 1 "$1" "${socket[@]}" help 2>/dev/null | cut -d' ' -f1)
        mapfile -t COMPREPLY < <(compgen -W "lab bench $names" -- "$2" | sort -u)
        ;;
    esac
}

complete -o default -F _kmsdrawd kmsdrawd
complete -o default -F _kmsdraw kmsdraw
