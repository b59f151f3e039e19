#!/usr/bin/env bash
# The commands in the README.
# shellcheck source=tests/cli/shell/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# The lines of its code blocks in this language.
blocks() { awk -v language="$1" '/^```/ { inside = $0 == "```" language; next } inside' "$root/README.md"; }

# In a stand-in for the checkout. The scripts would build in the real one, so they are real only if that is this build.
# shellcheck disable=SC2317  # the commands call these functions
CommandsRunAndGiveWhatItShows() {
  mkdir build scripts
  ln -s "$pinmatch" build/pinmatch
  ln -s "$root/examples" .
  ln -s "$pinmatch" scripts/run
  if [[ $pinmatch -ef $root/build/pinmatch ]]; then
    scripts/run() { "$root/scripts/run" "$@"; }
  fi
  scripts/test() { [[ -x $root/scripts/test ]]; }
  blocks sh >commands
  (($(wc -l <commands) > 5))
  set -o pipefail
  # shellcheck source=/dev/null
  source commands >shown
  [[ $(<shown) == *"$(blocks text)"* ]]
  cmp schedule.svg "$root/docs/schedule.svg"
}

"$1"
