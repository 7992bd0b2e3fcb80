# shellcheck shell=sh disable=SC2154
# The parts of `./run test`. ./run reads this, and lends its functions, its package lists and $top.
# A build that fails ends the run. A test that fails is counted, and the run goes on.

# shellcheck source=tests/cross.sh
. tests/cross.sh

UNIT_PACKAGES='libcmocka-dev'
PYTEST_PACKAGES='python3-pytest python3-pytest-xdist python3-pil python3-numpy'
PROTOCOL_PACKAGES="$PYTEST_PACKAGES python3-cairo fonts-dejavu-extra fonts-terminus-otb fonts-wqy-microhei
    qrencode xcvt edid-decode procps strace"
# Debian 13 keeps the qxl card in QEMU's spice package.
GUEST_PACKAGES="$PROTOCOL_PACKAGES qemu-system-x86 qemu-system-modules-spice? busybox-static cpio kmod
    patch xz-utils libelf-dev systemd udev dbus libpam-systemd polkitd argyll libx11-data"

passed=0 failed=0 skipped=0
word=

packages_of() {
    case $1 in
    unit) echo "$UNIT_PACKAGES" ;;
    protocol) echo "$PROTOCOL_PACKAGES" ;;
    guest) echo "$GUEST_PACKAGES" ;;
    package) echo "$GUEST_PACKAGES $DEB_PACKAGES $UNIT_PACKAGES git lintian sudo" ;;
    sanitize) echo "$UNIT_PACKAGES $PROTOCOL_PACKAGES clang libclang-rt-dev" ;;
    arm) echo "$UNIT_PACKAGES $PYTEST_PACKAGES $ARM64_PACKAGES" ;;
    *)
        say "there is no part '$1'; the parts are unit, protocol, guest, package, sanitize and arm"
        return 2
        ;;
    esac
}

# unit_tests TREE PATTERN [MAKE-VARIABLE...]: the programs that match. Each counts as one test.
unit_tests() {
    tree=build/$1
    programs=$(make_in "$tree" list-unit-tests | grep -e "$2" | grep -iF -e "$word" | xargs)
    shift 2
    [ -n "$programs" ] || return 0
    # shellcheck disable=SC2086 # a list of words
    make_in "$tree" $programs
    make_in "$tree" check-TESTS VERBOSE=1 check_PROGRAMS= TESTS="$programs" "$@" || true
    for program in $programs; do
        case $(sed -n 's/^:global-test-result: //p' "$tree/$program.trs") in
        PASS) passed=$((passed + 1)) ;;
        SKIP) skipped=$((skipped + 1)) ;;
        *) failed=$((failed + 1)) ;;
        esac
    done
}

# python_tests TREE PYTEST-ARGUMENT...
python_tests() {
    tree=$top/build/$1
    shift
    rm -f "$tree/results.xml"
    status=0
    KMSDRAW_BUILD=$tree tests/run-pytest /usr/bin/python3 --junitxml="$tree/results.xml" -k "$word" "$@" || status=$?
    # With 1 some tests failed, and with 5 none matched. Any other failure is pytest's own.
    case $status in 0 | 1 | 5) ;; *) exit "$status" ;; esac
    bad=$(($(result errors) + $(result failures)))
    left_out=$(result skipped)
    passed=$((passed + $(result tests) - bad - left_out)) failed=$((failed + bad)) skipped=$((skipped + left_out))
}

# One of the totals in pytest's report.
result() {
    sed -n "s/.*<testsuite [^>]* $1=\"\([0-9]*\)\".*/\1/p" "$tree/results.xml"
}

# make_test TREE TARGET: a test that passes if its target can be made.
make_test() {
    case $2 in *"$word"*) ;; *) return 0 ;; esac
    rm -f "build/$1/$2"
    if make_in "build/$1" "$2"; then passed=$((passed + 1)); else failed=$((failed + 1)); fi
}

# The guests' kernel is downloaded once, which needs fresh package lists.
prepare_kernel() {
    if command -v apt-get >/dev/null && ! /usr/bin/python3 tests/support/kernel.py --fetched; then
        say "fetching the guests' kernel"
        as_root apt-get update -qq
    fi
}

sanitized_tests() {
    build threads CC=clang CFLAGS='-O1 -gline-tables-only -fsanitize=thread'
    unit_tests threads /test_batch
    python_tests threads protocol/test_lines.py protocol/test_stress.py protocol/test_shadow.py protocol/test_frames.py
    build sanitize CC=clang CFLAGS="$SANITIZE"
    for fuzzing in edid show replay; do
        make_test sanitize "tests/fuzz/$fuzzing.log"
    done
    unit_tests sanitize .
    # Those tests start the client hundreds of times, which is slow under a sanitizer.
    python_tests sanitize protocol --ignore=protocol/test_client_endings.py --ignore=protocol/test_guides.py
}

# Prints the totals, and fails unless something ran and nothing failed.
report() {
    [ $((passed + failed + skipped)) -gt 0 ] || say "no test has '$word' in its name"
    echo "$passed passed, $failed failed, $skipped skipped"
    [ "$failed" = 0 ] && [ $((passed + skipped)) -gt 0 ]
}

# run_parts [PART [WORD]]
run_parts() {
    if [ $# -gt 2 ]; then
        say "test takes one part and one word, such as: ./run test protocol frames"
        exit 2
    fi
    parts=${1:-unit package guest protocol sanitize arm} word=${2:-}
    packages=$(for part in $parts; do packages_of "$part"; done)
    install_missing "$BUILD_PACKAGES" "$packages"
    case $parts in *guest* | *package*) prepare_kernel ;; esac
    case $parts in sanitize | arm) ;; *) build release ;; esac
    case $parts in *unit*) unit_tests release . ;; esac
    # These share one run of pytest, longest first, so that no processor idles between them.
    suites=$(echo "$parts" | grep -owE 'package|guest|protocol' || true)
    # shellcheck disable=SC2086 # a list of words
    [ -z "$suites" ] || python_tests release $suites
    case $parts in *sanitize*) sanitized_tests ;; esac
    case $parts in *arm*) cross_test arm64 aarch64-linux-gnu qemu-aarch64 neon ;; esac
    report
}
