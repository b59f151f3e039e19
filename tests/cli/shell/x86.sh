#!/usr/bin/env bash
# The program under qemu. Nehalem has no AVX at all, and Haswell no AVX-512.
# shellcheck source=tests/cli/shell/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

RunsOnOlderProcessors() {
  set -- solve 21x9 35x14 38x9 --method algebraic --json
  for pair in Nehalem:portable Haswell:avx2; do
    emulated=(env -u PINMATCH_KERNEL qemu-x86_64 -cpu "${pair%:*}" "$pinmatch")
    "${emulated[@]}" "$@" | cmp - <("$pinmatch" "$@")
    says 0 "\"kernel\":\"${pair#*:}\"" "${emulated[@]}" info --json
  done
}

"$1"
