#!/usr/bin/env bash
# test_install.sh SOURCE BUILD LIBDIR VERSION: installs, and uses what was installed as a stranger.
source_folder=$1 build_folder=$2 libdir=$3 version=$4

# shellcheck source=tests/package/checks.sh
source "$source_folder/tests/package/checks.sh"
prefix=$scratch/prefix
examples=$source_folder/docs/examples
export PKG_CONFIG_PATH=$prefix/$libdir/pkgconfig

# shown_in PAGE TEXT: the page has exactly this text as a block of code.
shown_in() {
    [[ $(<"$source_folder/docs/$1") == *$'\n'"$2"$'\n```'* ]] || fail "docs/$1 does not show: $2"
}

installs_and_may_be_moved() {
    cmake --install "$build_folder" --prefix "$scratch/first" >/dev/null
    mv first "$prefix"
    contains "$("$prefix/bin/supra" --version)" "$version"
    contains "$(ldd "$prefix/bin/supra")" "libsupra.so.${version%%.*} => $prefix/"
    contains "$(<"$prefix/share/man/man1/supra.1")" ".TH SUPRA 1"
    contains "$(bash -c 'source "$1"; complete -p supra' - \
        "$prefix/share/bash-completion/completions/supra")" " supra"
}

exports_the_header_and_nothing_else() {
    diff <(nm --dynamic --defined-only "$prefix/$libdir/libsupra.so" | awk '{print $3}' | sort) \
        <(sed -n 's/^SUPRA_API .*[ *]\(supra_[a-z_]*\)(.*/\1/p' "$prefix/include/supra/supra.h" |
            sort)
}

python_reads_a_map() {
    local command="supra map --omega 0.8,0.9 --amplitude 0.9:1.7:step=0.01 -o small.h5"
    shown_in reading-results.md "$command"
    # shellcheck disable=SC2086
    "$prefix/bin/"$command --no-plot --quiet >/dev/null
    shown_in reading-results.md "$(<"$examples/read_map.py")"
    shown_in reading-results.md "$(/usr/bin/python3 "$examples/read_map.py")"
}

examples_build_through_find_package() {
    local example
    shown_in library.md "$(<"$examples/CMakeLists.txt")"
    cmake -S "$examples" -B outside -G Ninja "-DCMAKE_PREFIX_PATH=$prefix" \
        "-DCMAKE_C_FLAGS=-std=c99 -Wall -Wextra -Wpedantic -Werror" >/dev/null
    cmake --build outside
    for example in map threshold read; do
        shown_in library.md "$(<"$examples/$example.c")"
        "outside/$example" >output.txt
        shown_in library.md "$(<output.txt)"
    done
}

c_and_cpp_build_through_pkg_config() {
    local flags compiler
    [[ $(pkg-config --modversion supra) == "$version" ]] || fail "supra.pc has another version"
    read -r -a flags < <(pkg-config --cflags --libs supra)
    for compiler in "cc -x c" "c++ -x c++ -std=c++11"; do
        $compiler -Wall -Wextra -Wpedantic -Werror "$examples/read.c" "${flags[@]}" -o reader
        shown_in library.md "$(LD_LIBRARY_PATH=$prefix/$libdir ./reader threshold.h5)"
    done
}

# FetchContent ends in add_subdirectory, so configuring that shows what a parent would get.
a_parent_project_gets_no_flags_or_tests() {
    mkdir parent
    cat >parent/CMakeLists.txt <<'CMAKE'
cmake_minimum_required(VERSION 3.21)
project(parent LANGUAGES C)
enable_testing()
add_subdirectory("${SUPRA}" supra)
add_executable(reader "${SUPRA}/docs/examples/read.c")
target_link_libraries(reader PRIVATE supra::supra)
CMAKE
    cmake -S parent -B parent/build -G Ninja "-DSUPRA=$source_folder" >/dev/null
    local compile
    compile=$(ninja -C parent/build -t commands reader | grep -- '-c .*examples/read\.c')
    compile=${compile//"$source_folder"/SOURCE}
    contains "$compile" SOURCE/include
    for flag in " -W" " -D" " -O" " -std" " -f" SOURCE/host; do
        lacks "$compile" "$flag"
    done
    contains "$(ctest --test-dir parent/build -N)" "Total Tests: 0"
}

run_checks installs_and_may_be_moved exports_the_header_and_nothing_else python_reads_a_map \
    examples_build_through_find_package c_and_cpp_build_through_pkg_config \
    a_parent_project_gets_no_flags_or_tests
