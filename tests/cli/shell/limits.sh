#!/usr/bin/env bash
# Input and output at the limits of the machine.
# shellcheck source=tests/cli/shell/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# The entries alone would take several times the cap.
TooManyEntriesAreRefusedUnderAMemoryCap() {
  ulimit -v 600000
  refused() { tells 2 100000000 "$pinmatch" "$@"; }
  yes '1 2' | head -c 200000200 | refused solve --file -
  { echo frequency; yes $'1\n2' | head -c 200000200; } | refused solve --file -
  { echo '{"frequencies":['; yes 1,2,1,2, | tr -d '\n' | head -c 200000200; } | refused solve --file -
  echo 1x60000000 2x60000000 | refused solve --file -
  echo p edge 4 100000001 | refused match -
  printf '%s\n' '%%MatrixMarket matrix array real general' '10001 10000' | refused match -
}

WhatDoesNotFitIsAnErrorUnderAMemoryCap() {
  ulimit -v 100000
  yes 1 | tells 2 'does not fit in the memory' "$pinmatch" solve --file -
  { echo '{"frequencies":['; yes 1,2, | head -n 3000000; echo '1]}'; } | tells 3 'out of memory' "$pinmatch" solve --file -
  # There is no room for so many stacks, so fewer threads do the work.
  echo 1 3 5 | says 0 '[3,2,1,1,2,3]' "$pinmatch" batch - --threads 64
}

AFullDiskIsAnError() {
  # shellcheck disable=SC2317  # `tells` calls it
  to_full_disk() { "$pinmatch" "$@" >/dev/full; }
  tells 2 'cannot write' to_full_disk solve 1
  echo 1 | tells 2 'cannot write' to_full_disk batch -
}

# The path of each search grows to half of the cap.
ThreadsShareTheMemoryOfABatchUnderAMemoryCap() {
  for _ in 1 2 3 4; do
    echo '{"frequencies":[2,2],"visits":"inf","switch_after":100000000,"later_frequencies":[1,9]}'
  done >input
  ulimit -d 90000
  for threads in 1 4; do exits 3 "$pinmatch" batch input --method search --threads $threads >"out$threads"; done
  [[ $(grep -c '"answer":"unknown".*memory' out4) == 4 ]]
  cmp out1 out4
}

# Reading one such table takes a third of the cap.
ThreadsShareTheMemoryOfLargeGraphsUnderAMemoryCap() {
  row=$(yes 1,2 | head -n 280 | paste -sd,)
  yes "$row" | head -n 560 >table.csv
  table=$(sed 's/.*/[&]/' table.csv | paste -sd,)
  for _ in {1..8}; do printf '{"table":[%s],"minimize":true}\n{"graph":"table.csv","minimize":true}\n' "$table"; done >input
  ulimit -d 90000
  for threads in 1 4; do "$pinmatch" batch input --threads $threads >"out$threads"; done
  cmp out1 out4
}

"$1"
