#!/usr/bin/env bash
# solve --svg.
# shellcheck source=tests/cli/shell/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

NamesStayText() {
  name="</text><script>a&b</script>]]>\"'ë"
  printf 'name,frequency\n%s,1\n"\x01\xef\xbf\xbf\n--",3\n,5\n' "$name" | "$pinmatch" solve --file - --svg p.svg >/dev/null
  found=$(xmllint --xpath 'concat(count(//*[local-name()="script"]), " ", (//*[local-name()="title"])[2])' p.svg)
  [[ $found == "0 $name: agent 1, frequency 1" ]]
}

ReplacesOnlyAPictureAndOnlyWithAWholeOne() {
  echo 1 3 5 >other
  tells 2 'not a picture' "$pinmatch" solve --file other --svg other
  [[ $(<other) == '1 3 5' ]]
  echo '<!DOCTYPE html><html><svg ></svg></html>' >other
  tells 2 'not a picture' "$pinmatch" solve 1 --svg other
  printf '<?xml ?>\n<!-- > --><svg\n/>' >other
  chmod 600 other
  "$pinmatch" solve 1 --svg other
  [[ $(stat -c %A other) == -rw------- ]]

  mkdir pictures
  tells 0 'no picture is written' "$pinmatch" solve 4 4 4 --svg pictures/p.svg
  [[ ! -e pictures/p.svg ]]
  "$pinmatch" solve 1 3 5 --svg pictures/p.svg
  (ulimit -f 2; tells 2 'File too large' "$pinmatch" solve 40x40 --json --svg pictures/p.svg)
  grep -qF '3 agents can cover all 6 slots.</title>' pictures/p.svg
  [[ $(ls pictures) == p.svg ]]
}

BadUsageSaysWhyAndTheAnswerComesFirst() {
  tells 2 '--svg needs a value' "$pinmatch" solve 1 3 5 --svg --json
  tells 2 'cannot write none/p.svg' "$pinmatch" solve 1 3 5 --svg none/p.svg
  tells 2 excludes "$pinmatch" solve 1 3 5 --svg p.svg --decide
  tells 2 'No space' "$pinmatch" solve 1 3 5 --svg /dev/full --json
  grep -qF '"yes"' said
}

OnStandardOutputTheTextGoesBesideIt() {
  "$pinmatch" solve 1 3 5 --svg - >out 2>text
  [[ $(<out) == '<svg'*'</svg>' && $(<text) == Yes* ]]
  [[ $(tail -c 7 out | wc -l) == 1 ]]
}

"$1"
