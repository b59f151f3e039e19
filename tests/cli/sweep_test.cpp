// batch, census and generate from outside, in one process and under MPI.
#include <gtest/gtest.h>

#include "cli/sweep/backlog.hpp"
#include "support/program.hpp"

namespace pinmatch::test {
namespace {

// The script stops at the first command that fails. `hard` is an instance that takes minutes.
void expect_success(const std::string& script, const std::string& input = "") {
  const Finished finished = run_shell(R"(set -eu; trap 'echo "failed: $BASH_COMMAND" >&2' ERR
hard='{"frequencies":[5,6,8,10,12,14,15,19,20,23,27,28,90],"visits":"inf"}'
exits() { local status=0; "${@:2}" || status=$?; [[ $status == "$1" ]]; }
await() { until [[ -e $1 ]] && (($(stat -c %s "$1") > ${2:-0})); do sleep 0.002; done; }
)" + script,
                                      input);
  EXPECT_EQ(finished.status, 0) << finished.out << finished.err;
}

std::vector<nlohmann::json> records_in(const std::string& text) {
  std::vector<nlohmann::json> records;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) records.push_back(nlohmann::json::parse(line));
  return records;
}

TEST(BatchCommand, EachLineGetsSolvesResultOrAnErrorAndTheRestGoOn) {
  const Finished finished = run_program("batch - --margin", R"(# a comment
1 3 5

{"id":"a\"b","frequencies":[2,4,4],"visits":"inf"}
1 three
{"id":123456789012345678901234567890,"frequencies":[0]}
[2, 3, 5])");
  expect_parts(finished, 2, {"2 of 5 lines were refused", R"("id":123456789012345678901234567890,)"});
  std::vector<nlohmann::json> records = records_in(finished.out);
  ASSERT_EQ(records.size(), 5U);
  EXPECT_EQ(records[1]["id"], "a\"b");
  EXPECT_EQ(records[2]["line"], 5);
  EXPECT_PRED2(contains, records[2]["error"], "\"three\" is neither");
  EXPECT_EQ(records[4]["line"], 7);
  records[4].erase("line");
  records[4].erase("check");
  EXPECT_EQ(records[4], json_from("solve 2 3 5 --margin"));
  EXPECT_EQ(run_program("batch -").out, "");
}

TEST(BatchCommand, ReadsLinesHoweverTheyWereSaved) {
  expect_success(R"(
for i in {1..6000}; do echo '{"id":"Zoë","frequencies":[1,3]}'; echo 1 3 5; done > in
$pinmatch batch in > expected
same() { $pinmatch batch - | cmp - expected; }
sed 's/$/\r/' in | same
tr '\n' '\r' < in | same
iconv -f UTF-8 -t UTF-16 in | same
iconv -f UTF-8 -t WINDOWS-1252 in | same
{ printf '\xef\xbb\xbf'; sed 's/1 3 5/ (1, 3.0, 5) /' in; printf ';;\n'; } | same
head -c -1 in | same
iconv -f UTF-8 -t UTF-16 in | head -c -3 | exits 2 $pinmatch batch - > cut
head -n -1 expected | cmp - cut
gzip < in | exits 2 $pinmatch batch -)");
}

TEST(BatchCommand, AnswersEachLineOfAPipeBeforeTheNextComes) {
  expect_success(R"(
for threads in 1 3; do
  coproc $pinmatch batch - --threads $threads
  for line in 1 "2 3 5" "1 3 5"; do
    echo "$line" >&"${COPROC[1]}"
    read -r -t 20 reply <&"${COPROC[0]}"
  done
  [[ $reply == '{"line":3,"answer":"yes"'* ]]
  input=${COPROC[1]}
  exec {input}>&-
  wait
done)");
}

TEST(BatchCommand, ThreadsAndShardsGiveTheSameBytes) {
  expect_success(R"(
$pinmatch generate --family threshold --agents 20 --count 3000 > in
$pinmatch batch in --threads 1 > expected
$pinmatch batch in --threads 5 | cmp - expected
for shards in "1 2 3" "0 1 2"; do
  for i in $shards; do $pinmatch batch in --shard $i/3; done | sort -t: -k2n | cmp - expected
done
{ echo "$hard"; cat in in in; } | exits 3 $pinmatch batch - --threads 3 --time-limit 0.5 --output slow
[[ $(head -1 slow) == *unknown* ]]
cut -d, -f1 slow | cut -d: -f2 | cmp - <(seq 9001))");
}

TEST(BatchCommand, AReaderThatStallsCostsNoMemory) {
  expect_success(R"(
{ yes 1 3 5 | head -20000; yes 50000x50000 | head -6000; } > in || true
mkfifo results
$pinmatch batch in --threads 2 > results &
{ head -20001 > /dev/null; sleep 1.5; peak=$(awk '/VmHWM/ {print $2}' /proc/$!/status); kill $!; } < results
((peak < 60000)) )");
}

TEST(BatchCommand, CtrlCKeepsWhatIsFinishedAndEndsByTheSignal) {
  expect_success(R"(
set -m
{ echo 1 3 5; echo "$hard"; echo 1 3; } > in
for threads in 1 2; do
  $pinmatch batch in --threads $threads --output out$threads &
  await out$threads
  kill -INT $!
  exits 130 wait $!
  head -1 in | $pinmatch batch - | cmp - out$threads
done)");
}

TEST(Resume, EndsWithTheSameBytesAfterKillsCutsAndAFullDisk) {
  expect_success(R"(
{ echo 0; $pinmatch generate --family tight --agents 14 --count 40000; } > in
exits 2 $pinmatch batch in > expected
size=$(stat -c %s expected)
RANDOM=1
for round in 1 2 3 4 5; do
  $pinmatch batch in --output out --resume &
  await out $((size / 8 * round - RANDOM * 8))
  kill -9 $! || true
  wait $! || true
done
exits 2 $pinmatch batch in --output out --resume
cmp out expected
for bytes in 0 3 $RANDOM $((RANDOM * 99)) $((size - 1)) $size; do
  head -c $bytes expected > out
  if ((bytes % 2 && bytes < size)); then head -c 99 /dev/zero >> out; fi
  exits 2 $pinmatch batch - --output out --resume --threads 3 < in
  cmp out expected
done
rm out
(ulimit -f 500; exits 2 $pinmatch batch in --output out 2> message)
grep -q 'cannot write out.*--resume' message
exits 2 $pinmatch batch in --output out --resume
cmp out expected)");
}

TEST(Resume, RefusesOtherInputOtherOptionsAndForeignFilesAndChangesNothing) {
  expect_success(R"(
printf '1 3 5\n2 3 5\n1 x\n1 3\n' > in
exits 2 $pinmatch batch in | head -c -9 > out
refused() { cp out before; exits 2 $pinmatch batch "${@:2}" --output out 2> message; grep -q -e "$1" message; cmp out before; }
refused 'add --resume' in
for flags in --decide --seed=1 --visits=3 --margin --method=search --time-limit=9 --error=0.1 --memory-limit=1G --shard=2/2; do
  refused 'cannot resume' in --resume $flags
done
refused 'first run' in --resume --seed random
for edit in 's/2 3 5/2 3 6/' 's/1 x/1 y/' '1s/1 3/3 1/' 3,4d 4d 1d; do
  sed "$edit" in | refused 'cannot resume' - --resume
done
sed -i '1s/3,2,1/3,1,2/' out
refused 'out:1: cannot resume' in --resume
for text in 'my notes' '{"line":1,"note":2}' '{"line":1,"answer":"no","check":"00000000"}'; do
  printf %s "$text" > out
  refused 'cannot resume' in --resume
done
cp in out
refused 'cannot resume' out --resume
exits 2 $pinmatch batch missing --output new
[[ ! -e new ]]
echo "$hard" | cat in - | $pinmatch batch - --output busy &
await busy
exits 2 $pinmatch batch in --output busy --resume 2> message
kill $!
grep -q 'another run' message)");
}

// This text must stay as it is: users have such files.
TEST(Resume, GoesOnFromAStoredHalfFinishedBatch) {
  const Finished finished = run_shell(
      R"(cat > out; printf '1 3 5\n{"id":7,"frequencies":[2]}\n0\n1 3\n' | $pinmatch batch - --output out --resume; cut -c 1-25 out)",
      R"({"line":1,"answer":"yes","method":"search","error_bound":0,"schedule":[3,2,1,1,2,3],"check":"0edfc8ac"}
{"line":2,"id":7,"answer":"no","method":"prefix-bound","error_bound":0,"reason":"One agent needs a gap of 2, but 2 slots allow at most 1.","certificate":{"kind":"prefix","agents":1},"check":"dd2e9c7c"}
{"line":3,"error":"frequency \"0\" must be at least 1","check":"a7d70535"}
{"line":4,"answer":"yes","method":"greed)");
  EXPECT_EQ(finished.err, "pinmatch: 1 of 4 lines was refused; see \"error\" in the results\n");
  EXPECT_PRED2(contains, finished.out, "\n{\"line\":4,\"answer\":\"yes\",\n");
}

TEST(Backlog, GivesBackInOrderWhatWentToItsFile) {
  cli::Backlog backlog;
  std::string expected;
  std::string written;
  const auto text_of = [](std::uint64_t piece) {
    return std::string(piece % 3 == 0 ? 0 : 300'000, static_cast<char>(piece));
  };
  for (std::uint64_t piece = 0; piece < 200; ++piece) expected += text_of(piece);
  for (std::uint64_t step = 1; step <= 200; ++step) {
    EXPECT_TRUE(backlog.has_room() && backlog.released() == 0);
    backlog.add(2 * (step * 7 % 200), 2, text_of(step * 7 % 200));
    while (backlog.release([&](std::string_view text) { written += text; })) {
    }
  }
  EXPECT_EQ(backlog.released(), 400U);
  EXPECT_TRUE(written == expected);
}

TEST(CensusCommand, CountsListsAndShardsAgree) {
  EXPECT_EQ(json_from("census --agents 9 --tight")["yes"], 26231);  // OEIS A019589
  EXPECT_EQ(json_from("census --agents 5 --visits 3 --threads 3")["yes"], 280);
  expect_success(R"(
$pinmatch census --agents 7 --list no --threads 1 > no 2> counts
grep -q " $(wc -l < no)  have none" counts
$pinmatch census --agents 7 --list no --threads 4 --method search | cmp - no
for i in 1 2 3; do $pinmatch census --agents 7 --list no --shard $i/3; done | sort | cmp - <(sort no)
[[ $($pinmatch batch no | grep -c '"answer":"no"') == $(wc -l < no) ]]
[[ $($pinmatch census --agents 4 --visits 3 --list yes --json | $pinmatch batch - | grep -c '"answer":"yes"') == 54 ]]
$pinmatch census --agents 40 --max-distinct 2 --tight --json | cmp - <($pinmatch census --agents 40 --max-distinct 2 --tight --json --method greedy))");
}

TEST(GenerateCommand, DependsOnTheSeedAloneAndIsReadByBatch) {
  expect_success(R"(
for family in threshold tight planted many-frequencies rn3dm; do
  set -- generate --family $family --agents 30 --count 40
  $pinmatch "$@" --threads 1 > out
  $pinmatch "$@" --threads 3 | cmp - out
  $pinmatch "$@" --shard 2/4 | cmp - <(sed -n '2~4p' out)
  $pinmatch "$@" --seed 1 | exits 1 cmp -s - out
  $pinmatch "$@" --json | $pinmatch batch - | cmp - <($pinmatch batch out)
done)");
}

TEST(Sweeps, BadUsageSaysWhy) {
  const std::vector<std::pair<std::string, const char*>> cases{
      {"batch", "required"},
      {"batch - --resume", "--output"},
      {"batch - --shard 4/3", "I/N"},
      {"batch .", "directory"},
      {"batch - --output no/such", "cannot write"},
      {"batch - > /dev/full", "cannot write"},
      {"census --agents 99", "--max-distinct"},
      {"census --agents 3 --visits inf", "finite"},
      {"census --agents 3 --visits 3 --method greedy", "only for two"},
      {"census --agents 3 --list all", "yes, no"},
      {"generate --family easy --agents 3", "many-frequencies"},
      {"generate --family tight --agents 3 --distinct 4", "more than"}};
  for (const auto& [arguments, complaint] : cases)
    expect_parts(run_program(arguments, "1\n"), 2, {complaint});
}

#ifdef PINMATCH_MPI_PROGRAM

void expect_success_with_mpi(const std::string& script) {
  expect_success(R"(
launch=(mpirun --allow-run-as-root --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo --oversubscribe)
program=')" PINMATCH_MPI_PROGRAM R"('
mpi() { timeout 100 "${launch[@]}" -n "$1" "$program" "${@:2}"; }
)" + script);
}

class Mpi : public testing::TestWithParam<int> {};

TEST_P(Mpi, WritesWhatOneProcessWrites) {
  expect_success_with_mpi("ranks=" + std::to_string(GetParam()) + R"(
same() { $pinmatch "$@" < input > expected; mpi $ranks "$@" < input | cmp - expected; }
$pinmatch generate --family threshold --agents 40 --count 2000 > input
same batch -
same census --agents 8 --tight --list no --quiet
same census --agents 6 --visits 3 --json
same generate --family planted --agents 20 --count 500
same solve 34x11 42x11 51x12 60x14 --method algebraic --margin
{ echo left,right,weight; for i in {0..899}; do echo $((i / 30)),$((i % 30)),$((i * i % 197)); done; } > input
same match - --spectrum
same match - --target 1000 --json
same --version
)");
}

INSTANTIATE_TEST_SUITE_P(Ranks, Mpi, testing::Values(1, 2, 5), testing::PrintToStringParamName());

TEST(MpiErrors, EndTheJobWithOneMessage) {
  expect_success_with_mpi(R"(
fails() { exits "$1" "${@:3}" > /dev/null 2> message; [[ $(grep -c -e "^pinmatch: .*$2" message) == 1 ]]; }
echo 1 3 5 > in
fails 2 'cannot read' mpi 2 batch missing
fails 2 'cannot write' mpi 2 batch in --output /dev/full
fails 2 'two distinct' mpi 2 solve 1 3 5 --method greedy
fails 2 'rank 1: PINMATCH_KERNEL' timeout 100 "${launch[@]}" -n 1 "$program" batch in : -n 1 env PINMATCH_KERNEL=none "$program"
exits 3 mpi 2 solve 100x20 115x22 122x22 128x22 134x22 150x20 --method algebraic --time-limit 0.3 > out
grep -q Unknown out)");
}

TEST(MpiErrors, AKilledRankEndsTheJobAndAnyNumberOfRanksResumesIt) {
  expect_success_with_mpi(
      R"(
$pinmatch generate --family threshold --agents 60 --count 8000 > in
$pinmatch batch in > expected
RANDOM=2
for ranks in 2 5; do
  rm -f pid*
  timeout 100 "${launch[@]}" -n $ranks bash -c 'echo $$ > pid$OMPI_COMM_WORLD_RANK; exec "$@"' - "$program" batch in --output out --resume --threads 1 &
  await out $((ranks * 200000 + RANDOM))
  kill -9 $(cat pid$((RANDOM % ranks))) || true
  if exits 124 wait $!; then false; fi
done
mpi 2 batch in --output out --resume
cmp out expected)");
}

#endif

}  // namespace
}  // namespace pinmatch::test
