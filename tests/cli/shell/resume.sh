#!/usr/bin/env bash
# --resume, of batch and of census.
# shellcheck source=tests/cli/shell/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

EndsWithTheSameBytesAfterKillsCutsAndAFullDisk() {
  { echo 0; "$pinmatch" generate --family tight --agents 14 --count 40000; } >input
  exits 2 "$pinmatch" batch input >expected
  size=$(stat -c %s expected)
  for round in 1 2 3 4 5; do
    feed_endlessly input
    "$pinmatch" batch pipe --output out --resume &
    await out $((size * round / 8 - RANDOM * 8))
    kill -9 $!
    exits 137 wait $!
  done
  exits 2 "$pinmatch" batch input --output out --resume
  cmp out expected
  for bytes in 0 3 $RANDOM $((RANDOM * 99)) $((size - 1)) "$size"; do
    head -c "$bytes" expected >out
    if ((bytes % 2 && bytes < size)); then head -c 99 /dev/zero >>out; fi
    exits 2 "$pinmatch" batch - --output out --resume --threads 3 <input
    cmp out expected
  done
  rm out
  (ulimit -f 500; exits 2 "$pinmatch" batch input --output out 2>message)
  grep -q 'cannot write out.*--resume' message
  exits 2 "$pinmatch" batch input --output out --resume
  cmp out expected
}

RefusesOtherInputOtherOptionsAndForeignFilesAndChangesNothing() {
  printf '1 3 5\n2 3 5\n1 x\n1 3\n' >input
  exits 2 "$pinmatch" batch input | head -c -9 >out
  refused() {
    cp out before
    tells 2 "$1" "$pinmatch" batch "${@:2}" --output out
    cmp out before
  }
  refused 'add --resume' input
  for flag in --decide --seed=1 --visits=3 --margin --method=search --time-limit=9 --error=0.1 --memory-limit=1G --shard=2/2; do
    refused 'cannot resume' input --resume $flag
    grep -qe "${flag%=*}" told
  done
  refused 'first run' input --resume --seed random
  for edit in 's/2 3 5/2 3 6/' 's/1 x/1 y/' '1s/1 3/3 1/' 3,4d 4d 1d; do
    sed "$edit" input | refused 'cannot resume' - --resume
  done
  sed -i '1s/3,2,1/3,1,2/' out
  refused 'out:1: cannot resume' input --resume
  for text in 'my notes' '{"line":1,"note":2}' '{"line":1,"answer":"no","check":"00000000"}'; do
    printf %s "$text" >out
    refused 'cannot resume' input --resume
  done
  cp input out
  refused 'cannot resume' out --resume
  exits 2 "$pinmatch" batch missing --output new
  [[ ! -e new ]]
  { cat input; hard_instance; } >longer
  "$pinmatch" batch longer --output busy &
  await busy
  tells 2 'another run' "$pinmatch" batch input --output busy --resume
}

# This text must stay as it is: users have such files.
GoesOnFromAStoredHalfFinishedBatch() {
  head -c -1 >out <<'END'
{"line":1,"answer":"yes","method":"search","error_bound":0,"schedule":[3,2,1,1,2,3],"check":"0edfc8ac"}
{"line":2,"id":7,"answer":"no","method":"prefix-bound","error_bound":0,"reason":"One agent needs a gap of 2, but 2 slots allow at most 1.","certificate":{"kind":"prefix","agents":1},"check":"dd2e9c7c"}
{"line":3,"error":"frequency \"0\" must be at least 1","check":"a7d70535"}
{"line":4,"answer":"yes","method":"greed
END
  printf '1 3 5\n{"id":7,"frequencies":[2]}\n0\n1 3\n' | exits 2 "$pinmatch" batch - --output out --resume 2>message
  [[ $(<message) == $'pinmatch: out: kept 3 results\n''pinmatch: 1 of 4 lines was refused; see "error" in the results' ]]
  [[ $(tail -n +4 out) == '{"line":4,"answer":"yes",'*'"}' ]]
}

AHoleOfZerosIsMendedAndWhatFollowsItIsSetAside() {
  "$pinmatch" generate --family tight --agents 10 --count 900 >input
  "$pinmatch" batch input >expected
  for block in 0 3; do
    cp expected out
    dd if=/dev/zero of=out bs=4096 seek=$block count=2 conv=notrunc status=none
    cp out before
    kept=$(head -c $((4096 * block)) expected | wc -l)
    tells 0 'out.damaged' "$pinmatch" batch input --output out --resume
    ((kept == 0)) || grep -q "kept $kept results" told
    cmp out expected
    cat <(head -n "$kept" expected) out.damaged | cmp - before
    rm out.damaged
  done
}

ACensusEndsWithTheSameBytesAndCountsAfterAnyCut() {
  for list in '' --list=no; do
    census=("$pinmatch" census --agents 8 --json ${list:+"$list"})
    rm -f expected
    "${census[@]}" --output expected >counts 2>&1
    "${census[@]}" 2>&1 | grep -qxFf counts
    size=$(stat -c %s expected)
    for bytes in 0 9 $((RANDOM % size)) $((size / 2)) $((size - 1)) "$size"; do
      head -c "$bytes" expected >out
      "${census[@]}" --output out --resume --threads 3 >told 2>&1
      cmp out expected
      grep -v ': kept ' told | cmp - counts
    done
    grep -q 'kept [0-9]* multisets' told
  done
  tells 2 'written without --tight' "${census[@]}" --tight --output out --resume
  tells 2 'add --resume' "${census[@]}" --output out
  sed -i '$s/"no":/"no":1/' out
  tells 2 'has changed' "${census[@]}" --output out --resume
}

"$1"
