#!/usr/bin/env bash
# match with each method, and verify --graph on what it writes.
# shellcheck source=tests/cli/shell/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

write_shifts() {
  printf '%s\n' left,right,colour,weight 'Zoë,mon,red,1.5' 'Zoë,tue,"b""lue",2' 'ann,mon,"b""lue",4' 'ann,tue,red,8' \
    'ann,tue,green,16' 'bob,wed,red,0' >shifts.csv
}

# checked FILE FLAGS...: the result of the question is valid for it.
checked() {
  "$pinmatch" match "$@" --json >result.json
  says 0 Valid "$pinmatch" verify --graph "$@" --result result.json
}

EveryMethodsResultIsVerifiedForItsOwnGoalOnly() {
  write_shifts
  for method in auto algebraic search; do
    checked shifts.csv --counts red:3 --method $method --threads 2
    says 1 'colour "red" is 3, not 2' "$pinmatch" verify --graph shifts.csv --counts red:2 --result result.json
    checked shifts.csv --counts 'b"lue:1' --method $method
    grep -qF '"certificate":{"kind":"congruence"' result.json
    says 1 'nothing is refuted' "$pinmatch" verify --graph shifts.csv --counts 'b"lue:2' --result result.json
    says 1 'with no goal' "$pinmatch" verify --graph shifts.csv --result result.json
    checked shifts.csv --counts pink:1,red:2 --method $method
    checked shifts.csv --scale 2 --target 19 --method $method
    checked shifts.csv --scale 2 --target 11 --method $method
    says 1 Invalid "$pinmatch" verify --graph shifts.csv --scale 2 --target 12 --result result.json
  done
  tells 2 'auto, algebraic and search' "$pinmatch" match shifts.csv --method greedy
}

ABarrierIsNamedAndVerified() {
  printf '%s\n' left,right ann,mon bob,mon cy,mon cy,tue cy,wed >crowded.csv
  says 0 'ann and bob can only take mon, which has 1 place.' "$pinmatch" match crowded.csv
  checked crowded.csv
  checked crowded.csv --spectrum
  echo bob,tue >>crowded.csv
  says 1 'leaves only 1 part of odd size' "$pinmatch" verify --graph crowded.csv --result result.json
}

NumbersPast64BitsSurviveInACertificate() {
  local most=9223372036854775807
  printf '%s\n' 'p edge 6 7' "e 1 2 $most" "e 2 3 $most" "e 1 3 $most" "e 4 5 $most" "e 5 6 $most" "e 4 6 $most" "e 1 4 -$most" >heavy
  checked heavy --target 5
  grep -qE '[0-9]{20}' result.json
  says 1 Invalid "$pinmatch" verify --graph heavy --target $most --result result.json
  "$pinmatch" reduce covering-to-ewpm 1 3 5 7 9 11 13 15 17 19 21 23 25 27 29 31 33 36 >long
  checked long
}

AMatchingThatWasTypedIsChecked() {
  write_shifts
  claims() { echo "{\"matching\":$1}" >claim.json; }
  # shellcheck disable=SC2317  # `says` calls it
  verify() { "$pinmatch" verify --graph shifts.csv --counts red:1 --result claim.json; }
  claims '[["Zoë","tue"],["mon","ann"],["bob","wed","red"]]'
  says 0 Valid verify
  claims '[["Zoë","tue"],["ann","mon"]]'
  says 1 'covers 4 vertices' verify
  claims '[["Zoë","tue"],["ann","wed"],["bob","mon"]]'
  says 1 'has no edge ["ann","wed"]' verify
  claims '[["Zoë","tue","red"],["ann","mon"],["bob","wed"]]'
  says 1 'has no edge' verify
  claims '[["Zoë","tue"],["ann","tue"],["bob","wed"]]'
  says 1 '"tue" twice' verify
  claims '[["Zoe","tue"],["ann","mon"],["bob","wed"]]'
  says 1 'no left vertex "Zoe"' verify
  claims '[["Zoë","mon"],["ann","tue"],["bob","wed"]]'
  tells 2 'several edges' verify
  claims '[1,2]'
  tells 2 'a list of [u, v, value]' verify
  tells 2 'see --graph' "$pinmatch" verify 1 3 5 --result claim.json
  "$pinmatch" match shifts.csv --counts red:1 --decide --json >claim.json
  tells 2 'nothing to check' verify
  "$pinmatch" match shifts.csv --counts red:1 >claim.json
  tells 2 'see --json' verify
}

"$1"
