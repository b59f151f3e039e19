#!/usr/bin/env bash
# batch, with questions about graphs.
# shellcheck source=tests/cli/shell/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# Random 3 x 3 tables of three colours, with one of four goals.
questions() {
  local goals=('"counts":{"0":1,"1":[1,null]}' '"target":4' '"minimize":true' '"counts":{"2":2}')
  for ((i = 0; i < $1; ++i)); do
    cells=()
    for _ in {1..9}; do cells+=($((RANDOM % 3))); done
    printf '{"id":%d,"table":[[%d,%d,%d],[%d,%d,%d],[%d,%d,%d]],%s}\n' $i "${cells[@]}" "${goals[i % 4]}"
  done
}

ALineGivesWhatMatchGives() {
  printf 'left,right,cost,colour\nann,x,1,red\nann,y,9,blue\nbob,x,4,red\nbob,y,2,red\n' >graph.csv
  edges='"edges":[["ann","x",1,"red"],["ann","y",9,"blue"],["bob","x",4,"red"],["bob","y",2,"red"]],"columns":["cost","colour"]'
  same() {
    "$pinmatch" match graph.csv --json "${@:2}" >expected
    for graph in '"graph":"graph.csv"' "$edges"; do
      echo "{$graph,$1}" | "$pinmatch" batch - | sed 's/"line":1,//; s/,"check":"[0-9a-f]*"//' | cmp - expected
    done
  }
  same '"minimize":true' --minimize
  same '"maximize":true,"size":1' --maximize --size 1
  same '"counts":{"blue":1}' --counts blue:1
  same '"counts":{"blue":2}' --counts blue:2
  same '"minimize":true,"counts":{"blue":[1,null]}' --minimize --counts blue:1..
  same '"minimize":true,"counts":{"blue":["1","2"]},"target":[null,null]' --minimize --counts blue:1..2
  same '"spectrum":true' --spectrum
}

ABadLineIsNamedAndTheOthersGoOn() {
  mkfifo pipe
  refused() {
    printf '%s\n' "$2" '1 3' '{"table":[[5]]}' | says 2 "$1" "$pinmatch" batch -
    [[ $(grep -c '"answer":"yes"' said) == 2 ]]
  }
  refused 'missing.csv' '{"graph":"missing.csv"}'
  refused 'not a regular file' '{"graph":"pipe"}'
  refused 'unknown key' '{"table":[[1]],"minimise":true}'
  refused 'row 2 of the table' '{"table":[[1,2],[3]]}'
  refused 'at both ends' '{"edges":[[1,2],[2,1]]}'
  refused 'edge 2 must have' '{"edges":[["a","b",1],["c","d"]]}'
  refused 'give one of' '{"edges":[],"table":[]}'
  refused 'which is empty' '{"table":[[1]],"target":[3,2]}'
  refused 'or a range' '{"table":[[1]],"target":"much"}'
  refused '"error"' '{"table":[[1,2],[3,4]'
  refused '"id":"kept"' '{"id":"kept","edges":[1,2]}'
  refused 'may have' '{"edges":[["a","b"]],"columns":[1,2]}'
  refused 'among the' '{"edges":[["a","b","red"]],"columns":["colour"],"minimize":true}'
  refused 'among the' '{"edges":[["a","b","red"]],"columns":["colour"],"target":1}'
  refused 'among the' '{"edges":[["a","b",1,2]],"columns":["cost","weight"],"minimize":true,"counts":{"1":1}}'
}

InlineEdgesAreReadAsThoseOfAFile() {
  gives() { echo "$2" | says 0 "$1" "$pinmatch" batch -; }
  gives '"answer":"no"' '{"edges":[[1,"x"],[1.0,"y"]]}'
  gives '"answer":"no"' '{"edges":[[0,"x"],[-0,"y"]]}'
  gives '"answer":"no"' '{"edges":[[100,"x"],[1e2,"y"]]}'
  gives 'different vertices' '{"edges":[["Ann","x"],["ann","y"]]}'
  gives '"cost":3' '{"edges":[["a","x",3,null]],"columns":["cost","weight"],"minimize":true}'
  gives '"answer":"yes"' '{"edges":[["a","x",null,3]],"columns":["cost","weight"],"target":3}'
  gives '"answer":"no"' '{"edges":[["a","x",null,3]],"columns":["cost","weight"],"minimize":true}'
}

ThreadsShardsAndResumingGiveTheSameBytes() {
  questions 600 >input
  "$pinmatch" batch input --threads 1 >expected
  grep -q '"answer":"no"' expected
  "$pinmatch" batch input --threads 3 | cmp - expected
  for shard in 1 2 3; do "$pinmatch" batch input --shard $shard/3; done | sort -t: -k2n | cmp - expected
  head -c $((RANDOM + 999)) expected >out
  tells 0 kept "$pinmatch" batch input --output out --resume
  cmp out expected
}

AChangedFileIsNotResumed() {
  printf '1,9\n4,2\n' >table.csv
  echo '{"graph":"table.csv","minimize":true}' >input
  "$pinmatch" batch input --output out
  sed -i s/9/8/ table.csv
  tells 2 'cannot resume' "$pinmatch" batch input --output out --resume
}

ARefusalOfAFileThatHasSinceBeenMendedIsNotResumed() {
  echo '{"graph":"table.csv","minimize":true}' >input
  exits 2 "$pinmatch" batch input --output out
  tells 2 kept "$pinmatch" batch input --output out --resume
  printf '1,9\n4,2\n' >table.csv
  tells 2 'cannot resume' "$pinmatch" batch input --output out --resume
}

VerifyChecksEachMatching() {
  { questions 80; echo '{"table":[[1,9],[4,2]],"target":3}'; } >input
  "$pinmatch" batch input >out
  says 0 '"invalid":0' "$pinmatch" verify --file input --result out --json
  sed -i '$s/"target":3/"target":13/' input
  says 1 '"invalid":1' "$pinmatch" verify --file input --result out --json
}

"$1"
