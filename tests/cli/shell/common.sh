#!/usr/bin/env bash
# The start of every test that needs a shell. A test is a function whose name begins with a capital, and it runs in an
# empty folder, until the first command that fails:  PINMATCH=build/pinmatch bash FILE FUNCTION
set -eEu
trap 'echo "failed at line $LINENO: $BASH_COMMAND" >&2' ERR
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../../.." && pwd)
pinmatch=$(realpath "${PINMATCH:?give the program}")
export root pinmatch
folder=$(mktemp -d)
trap 'jobs -p | xargs -r kill 2>/dev/null || true; rm -rf "$folder"' EXIT
cd "$folder"

# Prints an instance that takes minutes.
hard_instance() { echo '{"frequencies":[5,6,8,10,12,14,15,19,20,23,27,28,90],"visits":"inf"}'; }

# exits STATUS COMMAND...
exits() {
  local status=0
  "${@:2}" || status=$?
  [[ $status == "$1" ]]
}

# says STATUS TEXT COMMAND...: it exits so, and its output holds the text.
says() { holds said "$@"; }

# tells STATUS TEXT COMMAND...: the same for its messages.
tells() { holds told "$@"; }

holds() {
  exits "$2" "${@:4}" >said 2>told && grep -qF -e "$3" "$1" && return
  cat said told >&2
  false
}

# await FILE [BYTES]: until the file is larger than that. It fails if the last background command ends first.
await() {
  until [[ -e $1 ]] && (($(stat -c %s "$1") > ${2:-0})); do
    kill -0 $!
    sleep 0.002
  done
}

# feed_endlessly FILE: makes `pipe`, which gives the file's text and then stays open, so that its reader never ends.
feed_endlessly() {
  rm -f pipe
  mkfifo pipe
  exec 3<>pipe
  cat "$1" >&3 &
}

# The random choices of a test follow the variable that reseeds the others.
RANDOM=${PINMATCH_TEST_EFFORT:-1}
