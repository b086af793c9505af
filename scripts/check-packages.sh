#!/usr/bin/env bash
# Builds the Python and R packages, installs them outside the checkout, and lints and tests them there.
# Their pages of the manual are run too. It needs Linux x64, micromamba, Node.js and a build of the solution.
#
#   scripts/check-packages.sh [python] [r]
#
# If GEOMFPOP_CASES names a folder of expected results, the packages are compared with those too.
set -euo pipefail
cd "$(dirname "$0")/.."
repository=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
(($# > 0)) || set -- python r
scripts/install.sh "$@"
tools=$repository/artifacts/tools
export PATH=$tools/python/bin:$tools/r/bin:$repository/artifacts/bin/GeomFpop.Cli/release:$PATH
export PYTHONPATH=$work/python R_LIBS=$work/geomfpop.Rcheck PYTHONDONTWRITEBYTECODE=1 LANG=C.UTF-8

# The wheel claims glibc 2.17, so a small host is run on that.
check_old_glibc() {
  local sysroot=$tools/sysroot/x86_64-conda-linux-gnu/sysroot library=$repository/artifacts/native/library
  cc --sysroot="$sysroot" -B "$sysroot/usr/lib64" -static-libgcc -Wall -Wextra -Werror -I src/GeomFpop.Native/c \
    tests/GeomFpop.Native.Tests/host.c -L "$library" -lgeomfpop -Wl,-rpath-link,"$sysroot/lib64" -o "$work/host"
  timeout 1m "$sysroot/lib64/ld-linux-x86-64.so.2" --library-path "$sysroot/lib64:$library" "$work/host" |
    grep -x 'glibc 2.17: 4 8'
  cc -std=c11 -Wall -Wextra -Wpedantic -Werror -fsyntax-only src/GeomFpop.Native/c/loader.c
}

check_python() {
  ruff check --no-cache --config python/pyproject.toml python tests/GeomFpop.Benchmarks
  ruff format --no-cache --config python/pyproject.toml --check python tests/GeomFpop.Benchmarks
  (cd python && timeout 5m mypy --cache-dir "$work/mypy")
  pip install --quiet --no-deps --no-index --root-user-action ignore --target "$PYTHONPATH" artifacts/packages/geomfpop-*.whl
  (cd "$work" && timeout 10m pytest --quiet -p no:cacheprovider "$repository/python/tests")
  scripts/check-delivery.sh pages docs/python.md
}

check_r() {
  (cd "$work" && timeout 10m R CMD check --no-manual "$repository"/artifacts/packages/geomfpop_*.tar.gz >check.log 2>&1) || true
  grep -E '^\[ FAIL' "$work"/geomfpop.Rcheck/tests/testthat.Rout* | tail -1
  if ! grep -qE '^Status: (OK|[0-9]+ NOTEs?)$' "$work/check.log"; then
    cat "$work/check.log"
    return 1
  fi
  timeout 5m Rscript -e 'options(lintr.linter_file = normalizePath("r/.lintr"))' \
    -e 'found <- c(lintr::lint_package("r"), lintr::lint_dir("tests/GeomFpop.Benchmarks/Rivals"))' \
    -e 'for (one in found) print(one); quit(status = length(found) > 0)'
  scripts/check-delivery.sh pages docs/r.md
}

scripts/build-packages.sh "$@"
check_old_glibc
for package; do "check_$package"; done
