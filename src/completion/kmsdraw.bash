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

# Reads `help COMMAND`, and prints the keywords that can come straight after the command.
_kmsdraw_choices() {
    awk -v command="$1" '
        $1 == command && $2 !~ /^[A-Z][a-z]/ { gsub(/[][|]/, " ", $2); print $2 }
        $1 == "NAME:" { gsub(/,/, ""); print }' | tr ' ' '\n' | grep -x '[a-z][a-z0-9-]*'
}

# The commands come from the client's own table. Asking a daemon would start the service, and so a
# press of Tab would take over the screen.
_kmsdraw() {
    local words=() names='' i
    COMPREPLY=()
    for ((i = 1; i < COMP_CWORD; i++)); do
        case ${COMP_WORDS[i]} in
        -[sof] | --socket | --output | --file | --wait) ((++i)) ;;
        -*) ;;
        *) words+=("${COMP_WORDS[i]}") ;;
        esac
    done
    case $3/$2 in
    -[sof]/* | --socket/* | --output/* | --file/*) ;;
    --wait/*) _kmsdraw_words '1 5 10 30' ;;
    */-*) _kmsdraw_flags "$1" ;;
    *)
        if [[ " ${words[*]} " == *' show '* ]]; then
            [[ $3 == show ]] || _kmsdraw_words nearest
            return 0
        fi
        if [[ ${words[0]:-} == lab ]]; then
            ((${#words[@]} != 5)) || _kmsdraw_words "$("$1" -n 'help algorithm' | _kmsdraw_choices algorithm)"
            return 0
        fi
        ((${#words[@]} != 1)) || names=$("$1" -n "help $3" 2>/dev/null | _kmsdraw_choices "$3")
        [[ $names ]] || names=$("$1" -n help 2>/dev/null | cut -d' ' -f1)
        ((${#words[@]})) || names+=' show lab bench'
        mapfile -t COMPREPLY < <(compgen -W "$names" -- "$2" | sort -u)
        ;;
    esac
}

complete -o default -F _kmsdrawd kmsdrawd
complete -o default -F _kmsdraw kmsdraw
