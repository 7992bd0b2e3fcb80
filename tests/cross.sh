# shellcheck shell=sh disable=SC2154
# The unit tests for other processors and for musl. ./run reads this, and lends its functions and $top.

NO_OPTIONAL_LIBRARIES='--without-freetype --without-fontconfig --without-harfbuzz --without-pixman
    --without-jpeg --without-systemd'

# Unpacks another architecture's libraries into a folder, leaving the system's package lists alone.
unpack_foreign() {
    mkdir -p "$2/lists/partial"
    set -- "$1" "$2" -qq -o "APT::Architecture=$1" -o "APT::Architectures=$1" -o "Dir::State::Lists=$2/lists" \
        -o "Dir::Cache=$2" -o Dir::State::Status=/dev/null -o "APT::Sandbox::User=$(id -un)"
    (
        cd "$2" || exit
        shift 2
        apt-get "$@" update 2>/dev/null || true
        apt-get "$@" download libcmocka0 libcmocka-dev zlib1g zlib1g-dev libpng16-16 libpng-dev
        for package in *.deb; do
            dpkg-deb -x "$package" .
        done
    )
}

# cross_test ARCHITECTURE TRIPLET EMULATOR
cross_test() {
    root=$top/build/libraries-$1
    libraries=$root/usr/lib/$2
    [ -f "$libraries/libpng16.a" ] || unpack_foreign "$1" "$root"
    # shellcheck disable=SC2086 # a list of words
    configure_tree "$1" --host="$2" --enable-werror $NO_OPTIONAL_LIBRARIES \
        DEVICES_CFLAGS=' ' DEVICES_LIBS=' ' CMOCKA_CFLAGS="-isystem $root/usr/include" PNG_CFLAGS=' ' \
        CMOCKA_LIBS="-L$libraries -lcmocka" PNG_LIBS="$libraries/libpng16.a $libraries/libz.a"
    make_in "build/$1" check-TESTS VERBOSE=1 LOG_COMPILER="$3 -L /usr/$2 -E LD_LIBRARY_PATH=$libraries"
}

# Links to the headers of the kernel and of every library but glibc.
gather_headers() {
    mkdir -p "$1"
    dpkg -L libc6-dev >"$1/glibc.list"
    for header in /usr/include/* "/usr/include/$(gcc -print-multiarch)"/*; do
        grep -qxF "$header" "$1/glibc.list" || ln -sfn "$header" "$1/${header##*/}"
    done
}

# Debian's cmocka is linked with glibc, so its source is fetched, leaving the system's lists alone.
build_cmocka_for_musl() (
    mkdir -p "$1/lists/partial"
    cd "$1" || exit
    # shellcheck disable=SC2016 # for apt
    apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Created-By: Packages' | sort -u >sources.list
    set -- -qq -o "Dir::Etc::SourceList=$1/sources.list" -o Dir::Etc::SourceParts=- -o "Dir::State::Lists=$1/lists" \
        -o "Dir::Cache=$1" -o "APT::Sandbox::User=$(id -un)"
    apt-get "$@" update 2>/dev/null || true
    apt-get "$@" source cmocka >/dev/null 2>&1 || apt-get "$@" source cmocka
    musl-gcc -c -w -DHAVE_INTTYPES_H -DHAVE_SIGNAL_H -DHAVE_STRINGS_H -DHAVE_SIGLONGJMP -I cmocka-*/include cmocka-*/src/cmocka.c
)

# Debian's other libraries are for glibc, so the programs are compiled but not linked.
musl_test() {
    root=$top/build/libraries-musl
    gather_headers "$root/include"
    [ -f "$root/cmocka.o" ] || build_cmocka_for_musl "$root"
    set -- --enable-werror CC=musl-gcc CPPFLAGS="-idirafter $root/include" PNG_CFLAGS=' ' PNG_LIBS=' ' \
        CMOCKA_CFLAGS=' ' CMOCKA_LIBS="$root/cmocka.o"
    configure_tree musl-sources "$@" CFLAGS=-Og
    # shellcheck disable=SC2046 # a list of words
    make_in build/musl-sources $(find src -name '*.c' | sed 's/c$/o/')
    # shellcheck disable=SC2086 # a list of words
    configure_tree musl "$@" $NO_OPTIONAL_LIBRARIES
    make_in build/musl check-TESTS VERBOSE=1
}
