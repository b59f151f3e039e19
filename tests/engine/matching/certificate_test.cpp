// Certificates about graphs: they hold for their own goal, and no change makes one hold for a goal that is
// met.
#include <gtest/gtest.h>

#include "pinmatch/claim.hpp"
#include "support/effort.hpp"
#include "support/oracles.hpp"

namespace pinmatch::test {
namespace {

using Kind = MatchCertificate::Kind;

// Changes one number, or drops or repeats one part.
void alter(MatchCertificate& certificate, std::mt19937_64& random) {
  MatchCertificate::Step& step = certificate.steps[random() % certificate.steps.size()];
  const std::int64_t change = random() % 20 == 0 ? INT64_MAX : uniform(random, -3, 3);
  const auto change_one = [&](auto& list) {
    using Entry = typename std::remove_reference_t<decltype(list)>::value_type;
    if (!list.empty())
      list[random() % list.size()] += static_cast<Entry>(sizeof(Entry) < 16 ? change % 4 : change);
  };
  switch (random() % 12) {
    case 0: step.kind = static_cast<Kind>(random() % 4); break;
    case 1: change_one(step.barrier); break;
    case 2: step.barrier.resize(random() % 3); break;
    case 3: step.weight_price += change; break;
    case 4: step.colour_prices[uniform(random, 0, 3)] += change; break;
    case 5: step.modulus += change; break;
    case 6: change_one(step.sets.prices); break;
    case 7: change_one(step.sets.parents); break;
    case 8: change_one(step.sets.innermost); break;
    case 9: certificate.steps.resize(std::max<std::size_t>(1, certificate.steps.size() - 1)); break;
    default: change_one(step.potentials);
  }
}

template <class Goal>
void expect_sound(const Multigraph& graph, const Goal& refuted, const std::vector<Goal>& met,
                  std::mt19937_64& random, std::map<Kind, int>& seen) {
  for (const Method method : {Method::automatic, Method::algebraic}) {
    const MatchResult result = match(graph, refuted, by(method));
    if (!result.certificate) continue;
    ++seen[result.certificate->steps.back().kind];
    ASSERT_EQ(verify_certificate(graph, *result.certificate, refuted).fault, "");
    for (int attempt = 0; attempt < 30 && !met.empty(); ++attempt) {
      MatchCertificate altered = *result.certificate;
      for (int changes = attempt % 4; changes > 0; --changes) alter(altered, random);
      ASSERT_FALSE(verify_certificate(graph, altered, met[random() % met.size()]));
      ASSERT_FALSE(verify_certificate(graph, altered));
    }
  }
}

TEST(MatchCertificate, NoAlterationRefutesAGoalThatIsMet) {
  std::mt19937_64 random = seeded(1);
  std::map<Kind, int> seen;
  for (int round = 0; round < rounds(1500); ++round) {
    SCOPED_TRACE(round);
    const Multigraph graph = random_multigraph(random, 6, {0, 1, 2, 3});
    std::vector<Weight> weights;
    std::vector<Counts> tallies;
    for_each_perfect_matching(graph, [&](const Matching& matching) {
      weights.emplace_back(weight_of(graph, matching));
      tallies.emplace_back().by_colour = tally_of(graph, matching);
      for (std::int64_t colour = 0; colour < 4; ++colour) tallies.back().by_colour.try_emplace(colour, 0);
    });
    Counts counts{{0, 0}, {1, 0}, {2, 0}, {3, 0}};
    for (std::int64_t edge = 0; edge < graph.vertices() / 2; ++edge)
      ++counts.by_colour[uniform(random, 0, 3)];
    expect_sound(graph, Weight{uniform(random, 0, 12)}, weights, random, seen);
    expect_sound(graph, counts, tallies, random, seen);
  }
  for (const Kind kind : {Kind::size, Kind::barrier, Kind::prices, Kind::congruence})
    EXPECT_GT(seen[kind], 50);
}

// Two triangles, joined by a heavy edge. Half of each light edge would be a fractional matching of weight 3.
Multigraph dumbbell() {
  Multigraph graph = Multigraph::general(6);
  for (std::int64_t vertex = 0; vertex < 6; ++vertex)
    graph.add_edge(vertex, vertex / 3 * 3 + (vertex + 1) % 3, 1);
  graph.add_edge(0, 3, 10);
  return graph;
}

TEST(MatchCertificate, EachFaultOfAPriceStepIsNamed) {
  const MatchCertificate::Step good{
      Kind::prices, {}, 1, {}, {5, 5, 5, 5, 5, 5}, {{9, 9}, {-1, -1}, {0, 0, 0, 1, 1, 1}}};
  const auto fault_with = [&](std::int64_t target, auto change) {
    MatchCertificate certificate{{good}};
    change(certificate.steps.front());
    return verify_certificate(dumbbell(), certificate, Weight{target}).fault;
  };
  EXPECT_EQ(fault_with(11, [](auto&) {}), "");
  EXPECT_PRED2(contains, fault_with(12, [](auto&) {}), "nothing is refuted");
  EXPECT_PRED2(contains, fault_with(11, [](auto& step) { ++step.potentials[4]; }),
               "edge 3, counting from 0, has a negative");
  EXPECT_PRED2(contains, fault_with(11, [](auto& step) { step.potentials.pop_back(); }), "5 potentials");
  EXPECT_PRED2(contains, fault_with(11, [](auto& step) { step.sets.prices[0] = -9; }), "negative price");
  EXPECT_PRED2(contains, fault_with(11, [](auto& step) { step.sets.parents[1] = 0; }), "not a later set");
  EXPECT_PRED2(contains, fault_with(11, [](auto& step) { step.sets.innermost[1] = 2; }), "no set 2");
  EXPECT_PRED2(contains, fault_with(11, [](auto& step) { step.colour_prices[1] = 1; }), "leaves free");
  EXPECT_PRED2(contains, fault_with(11, [](auto& step) { step.potentials[0] <<= 120U; }), "too large");
  EXPECT_PRED2(contains, verify_certificate(dumbbell(), {}).fault, "no step");
}

TEST(MatchCertificate, AClaimsPartsMustAgree) {
  const Multigraph graph = dumbbell();
  const MatchResult yes = match(graph, Weight{12});
  const MatchResult no = match(graph, Weight{11});
  EXPECT_TRUE(verify_claim(graph, {Answer::yes, yes.matching, {}, {}}, Weight{12}));
  EXPECT_TRUE(verify_claim(graph, {{}, {}, no.certificate, {}}, Weight{11}));
  EXPECT_FALSE(verify_claim(graph, {Answer::no, yes.matching, {}, {}}, Weight{12}));
  EXPECT_FALSE(verify_claim(graph, {Answer::yes, {}, no.certificate, {}}, Weight{11}));
  EXPECT_FALSE(verify_claim(graph, {{}, yes.matching, no.certificate, {}}));
  EXPECT_THROW(static_cast<void>(verify_claim(graph, {Answer::no, {}, {}, {}})), InvalidInput);
}

TEST(MatchCertificate, ReasonsAreInTheUsersTerms) {
  // Red and green edges join the two classes of vertices, each of which is even.
  const Multigraph graph = complete_bipartite(
      12, [](auto u, auto v) { return u % 2 != v % 2 ? (u * v / 2 + u / 4) % 2 : 2 + (u + v * v / 3) % 3; });
  Counts counts{{0, 3}, {1, 2}, {2, 3}, {3, 2}, {4, 2}};
  counts.names = {{0, "red"}, {1, "green"}, {2, "blue"}, {3, "white"}, {4, "black"}};
  EXPECT_EQ(
      match(graph, counts).reason,
      "The count of colour red and colour green together in every perfect matching is even, so none has 5.");
  const MatchResult absent = match(graph, Counts{{9, 1}});
  EXPECT_EQ(absent.reason, "The count of colour 9 of every perfect matching is at most 0, so none has 1.");
  EXPECT_EQ(absent.certificate.value().steps.back().kind, Kind::size);
}

}  // namespace
}  // namespace pinmatch::test
