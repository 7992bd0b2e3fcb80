# shellcheck shell=sh disable=SC2154,SC2034
# The tests for other processors and for musl. parts.sh reads this.

ARM64_PACKAGES='gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user'
ARMHF_PACKAGES='gcc-arm-linux-gnueabihf libc6-dev-armhf-cross qemu-user'
MUSL_PACKAGES='musl-tools dpkg-dev'

NO_OPTIONAL_LIBRARIES='--without-freetype --without-fontconfig --without-harfbuzz --without-pixman
    --without-jpeg --without-xkbcommon --without-systemd'

# unpack_foreign ARCHITECTURE FOLDER LIBRARY...
# Unpacks another architecture's libraries, and those that they need. The system's dpkg and apt learn nothing of it.
unpack_foreign() (
    architecture=$1 root=$2
    shift 2
    say "fetching Debian's $architecture libraries"
    rm -rf "$root"
    mkdir -p "$root/apt/lists/partial" "$root/usr/lib"
    ln -s usr/lib "$root/lib"
    cd "$root/apt" || exit
    foreign_apt() {
        apt-get -o "APT::Architecture=$architecture" -o "APT::Architectures=$architecture" -o "Dir::Cache=$PWD" \
            -o "Dir::State::Lists=$PWD/lists" -o Dir::State::Status=/dev/null -o "APT::Sandbox::User=$(id -un)" "$@"
    }
    # A source that lacks the architecture fails here. That only matters if the next step fails too.
    foreign_apt -qq update || true
    plan=$(foreign_apt --simulate --no-install-recommends install "$@")
    # shellcheck disable=SC2046 # a list of words
    foreign_apt -qq download $(echo "$plan" | awk '$1 == "Inst" && $2 ~ /^(lib|zlib)|-dev$/ { print $2 }')
    for package in *.deb; do
        dpkg-deb --fsys-tarfile "$package" | tar -x -C "$root" --keep-directory-symlink --exclude=./usr/share/doc
    done
    cd "$root" || exit
    rm -r apt
    # An absolute link would lead out of the folder.
    find . -lname '/*' -printf '%p %l\n' | while read -r link target; do ln -sfn "$root$target" "$link"; done
)

# cross_test ARCHITECTURE TRIPLET EMULATOR SIMD-LEVEL
# Runs the unit tests, and then the releases' scripts through both programs.
cross_test() {
    root=$top/build/libraries-$1
    libraries=$(echo "$BUILD_PACKAGES $UNIT_PACKAGES" | grep -oE '[a-z0-9-]+-dev' | xargs)
    if ! grep -qsxF "$libraries" "$root/unpacked"; then
        # shellcheck disable=SC2086 # a list of words
        unpack_foreign "$1" "$root" $libraries
        echo "$libraries" >"$root/unpacked"
        rm -f "build/$1/config.status"
    fi
    build "$1" --host="$2" --enable-werror CC="$2-gcc --sysroot=$root" CFLAGS=-O2 \
        PKG_CONFIG="env PKG_CONFIG_SYSROOT_DIR=$root pkg-config" \
        PKG_CONFIG_LIBDIR="$root/usr/lib/$2/pkgconfig:$root/usr/share/pkgconfig"
    unit_tests "$1" . LOG_COMPILER="$3 -L $root"
    mkdir -p "build/$1/emulated"
    cp "build/$1/config.h" "build/$1/emulated"
    for program in kmsdraw kmsdrawd; do
        printf '#!/bin/sh\nKMSDRAW_SIMD=%s exec %s -L "%s" "%s" "$@"\n' "$4" "$3" "$root" "$top/build/$1/$program" \
            >"build/$1/emulated/$program"
        chmod +x "build/$1/emulated/$program"
    done
    python_tests "$1/emulated" protocol/test_compat.py --dist load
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
    unit_tests musl .
}
