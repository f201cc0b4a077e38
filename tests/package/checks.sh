# shellcheck shell=bash
# For test scripts: a scratch folder to work in, and assertions.
set -euo pipefail

scratch=$(cd "$(mktemp -d)" && pwd -P)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
    printf 'FAILED: %s\n' "$*" >&2
    exit 1
}

# contains TEXT PART
contains() {
    [[ -n $2 && $1 == *"$2"* ]] || fail "\"$2\" is not in \"${1:0:400}\""
}

lacks() {
    [[ $1 != *"$2"* ]] || fail "\"$2\" is in \"${1:0:400}\""
}

# Runs the functions named, in order, and stops at the first that fails.
run_checks() {
    local check
    for check; do
        echo "-- $check"
        "$check"
    done
    echo "$# passed, 0 failed"
}
