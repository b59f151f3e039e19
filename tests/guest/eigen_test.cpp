#include "pinmatch/eigen.hpp"

#include <gtest/gtest.h>

#include <Eigen/OrderingMethods>
#include <array>

#include "guest/calls.hpp"

namespace pinmatch::test {
namespace {

template <class Make>
std::string edges_of(Make make) {
  try {
    const Multigraph graph = make();
    std::string text = std::to_string(graph.left_vertices()) + "/" + std::to_string(graph.vertices());
    for (const auto [u, v, value] : graph.edges())
      text += " " + std::to_string(u) + "-" + std::to_string(v) + ":" + std::to_string(value);
    return text;
  } catch (const InvalidInput& invalid) {
    return invalid.what();
  }
}

template <class Matrix>
std::string bipartite_edges(const Matrix& matrix) {
  return edges_of([&] { return bipartite_graph(matrix); });
}

template <class Matrix>
std::string general_edges(const Matrix& matrix) {
  return edges_of([&] { return general_graph(matrix); });
}

TEST(EigenAdapter, EveryDenseAndEveryStoredEntryIsAnEdge) {
  const Eigen::Matrix<double, 2, 3, Eigen::RowMajor> dense{{1, 0, -3}, {0, 5, 6}};
  EXPECT_EQ(bipartite_edges(dense), "2/5 0-0:1 1-0:0 0-1:0 1-1:5 0-2:-3 1-2:6");
  EXPECT_EQ(bipartite_edges(2 * dense.cast<int>().rightCols(1).transpose().array()), "1/3 0-0:-6 0-1:12");
  EXPECT_EQ(bipartite_edges(dense.sparseView()), "2/5 0-0:1 1-1:5 0-2:-3 1-2:6");
  Eigen::SparseMatrix<int, Eigen::RowMajor> sparse(2, 2);
  sparse.insert(0, 1) = 0;
  sparse.insert(1, 0) = 7;
  EXPECT_EQ(bipartite_edges(sparse), "2/4 1-0:7 0-1:0");
  const std::array starts{0, 2};
  const std::array unsorted_rows{1, 0};
  const std::array values{5, 6};
  EXPECT_EQ(bipartite_edges(Eigen::Map<const Eigen::SparseMatrix<int>>(2, 1, 2, starts.data(),
                                                                       unsorted_rows.data(), values.data())),
            "2/3 0-0:6 1-0:5");
}

TEST(EigenAdapter, AGeneralGraphIsSymmetricOrOneTriangle) {
  Eigen::Matrix3i dense{{9, 1, 2}, {1, 9, 3}, {2, 3, 9}};
  const Eigen::SparseMatrix<int> sparse = dense.sparseView();
  for (const std::string& edges :
       {general_edges(dense), general_edges(sparse), general_edges(sparse.triangularView<Eigen::Lower>()),
        general_edges(sparse.triangularView<Eigen::Upper>()),
        general_edges(sparse.selfadjointView<Eigen::Lower>()),
        general_edges(dense.selfadjointView<Eigen::Upper>())})
    EXPECT_EQ(edges, "0/3 1-0:1 2-0:2 2-1:3");
  EXPECT_EQ(general_edges(Eigen::Matrix2d{{HUGE_VAL, 4}, {4, 0.5}}), "0/2 1-0:4");
  dense(0, 2) = 0;
  for (const std::string& complaint : {general_edges(dense), general_edges(dense.sparseView())})
    EXPECT_EQ(complaint, "the matrix is not symmetric: entry (2, 0) differs from entry (0, 2)");
  EXPECT_EQ(general_edges(dense.leftCols(2)), "the matrix of a general graph must be square");
}

TEST(EigenAdapter, AnEntryThatIsNotWholeIsRefused) {
  const std::string complaint = "entry (1, 0) is not a whole number of 64 bits; scale and round it";
  for (const double value : {0.5, 0x1p63, -1e300, std::nan(""), HUGE_VAL})
    EXPECT_EQ(bipartite_edges(Eigen::Vector2d(1, value)), complaint) << value;
  EXPECT_EQ(bipartite_edges(Eigen::Vector2<std::uint64_t>(1, std::uint64_t{1} << 63U)), complaint);
  EXPECT_EQ(bipartite_edges(Eigen::Vector2f(-0x1p63F, 0x1p40F)),
            "2/3 0-0:-9223372036854775808 1-0:1099511627776");
}

TEST(EigenAdapter, CostsMayBeRealOrInfiniteBesideWeightsAndColours) {
  const Eigen::Matrix<double, 3, 2> costs{{0.1, HUGE_VAL}, {0.5, 0.2}, {0.7, 0.9}};
  const Eigen::Matrix<int, 3, 2> hours{{8, 0}, {1, 5}, {1, 1}};
  Multigraph graph = bipartite_cost_graph(costs, hours);
  set_colours(graph, Eigen::Vector3i(4, 4, 7));
  Goal goal{Goal::Objective::minimize, Goal::Size::largest};
  const auto least = [&] { return graph.real_cost(match(graph, goal).cost.value()); };
  EXPECT_EQ(least(), 0.3);
  goal.counts[7] = {1, 1};
  EXPECT_EQ(least(), 0.9);
  goal.weight.most = 5;
  EXPECT_EQ(least(), 1.4);

  graph =
      general_cost_graph(Eigen::Matrix3f{{0, 2.5F, HUGE_VALF}, {2.5F, 0, -1.25F}, {HUGE_VALF, -1.25F, 0}});
  goal = {Goal::Objective::minimize, Goal::Size::any};
  EXPECT_EQ(least(), -1.25);
  EXPECT_THROW(bipartite_cost_graph(Eigen::Vector2d(1, std::nan(""))), InvalidInput);
  EXPECT_THROW(set_colours(graph, Eigen::Vector3i(4, 4, 7)), InvalidInput);
}

// With AVX, Eigen's memory comes from another allocator. These are the templates that the library uses too.
TEST(Guest, ItsEigenStaysApartFromTheCallers) {
  const Eigen::SparseMatrix<float> pattern = Eigen::MatrixXf::Identity(40, 40).sparseView();
  Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> permutation;
  Eigen::AMDOrdering<int>()(pattern, permutation);
  EXPECT_EQ(permutation.size(), 40);
  Options options;
  options.method = Method::algebraic;
  EXPECT_EQ(spectrum(random_graph(150, 3, 12), options).plan.value().route, "sparse");
}

}  // namespace
}  // namespace pinmatch::test
