#include <gmock/gmock.h>

#include "rngscope/generators/inputs/npy.hpp"
#include "rngscope/generators/point_sets/registry.hpp"
#include "support/paths.hpp"
#include "support/refusal.hpp"

namespace rngscope {
namespace {

using ::testing::ElementsAre;

class PointFiles : public ::testing::Test {
 protected:
  [[nodiscard]] std::vector<double> read(std::string_view content, const std::string& options = "",
                                         const std::string& name = "points.txt") const {
    return made("points:" + folder.write(name, content) + options);
  }
  static std::vector<double> made(const std::string& spec) {
    return tabulate(*make_point_set(spec, 1)).values;
  }

  test::TempDir folder;
};

TEST_F(PointFiles, TablesAsPeopleSaveThemEqualTheCleanOne) {
  for (const auto* table :
       {"0,0\n0.5,0.25\n0.25,0.75\n", "0 0\n.5\t2.5e-1  # second\n0.25 0.75",
        "\xEF\xBB\xBFMy design, 2024\r\n\r\nx;y\r\n0;0\r\n;\r\n0,5;0,25\r\n0,25;0,75\r\n;\r\n",
        "\"x\",\"y\"\n\"0\",\"0\"\n\"0,5\",\"0,25\"\n\"0,25\",\"0,75\"\n",
        ",0,1\n0,0.0,0.0\n1,0.5,0.25\n2,0.25,0.75\n",
        "\"V1\" \"V2\"\n\"1\" 0 0\n\"2\" 0.5 0.25\n\"3\" 0.25 0.75\n",
        "name,x,y,\nP1,0,0,\nP2,0.5,0.25,\nP3,0.25,0.75,\n",
        "# sobol\n[[0.   0.  ]\n [0.5  0.25]\n [0.25 0.75]]\n",
        "1,2\n0,0\n0.5,0.25\n0.25,0.75\n"}) {
    EXPECT_THAT(read(table), ElementsAre(0, 0, 0.5, 0.25, 0.25, 0.75)) << table;
  }
  EXPECT_THAT(read("u\n0,5\n0,25\n0,75\n"), ElementsAre(0.5, 0.25, 0.75));
  EXPECT_THAT(read("0.1,0.2\n0.3,0.4\n", ",n=1,s=1", "a,b=c.csv"), ElementsAre(0.1));
}

TEST_F(PointFiles, SaysWhenAColumnIsLeftOut) {
  const std::string path = folder.write("points.csv", "x,y,z\n0.1,0.2,\n0.3,0.4,\n");
  EXPECT_THAT(make_point_set("points:" + path, 1)->info().description,
              ::testing::HasSubstr("in 2 of its 3 columns"));
}

TEST_F(PointFiles, DamagedTablesNameTheLine) {
  const std::string rows = "0.1,0.2\n0.3,0.4\n0.5,0.6\n0.7,0.8\n";
  EXPECT_REFUSED(read("0.1,O.2\n" + rows), "line 1: 'O.2' in column 2 is not a number");
  EXPECT_REFUSED(read("0.1\n" + rows), "line 1: column 2 is empty");
  EXPECT_REFUSED(read(rows + "#N/A,0.2\n" + rows), "line 5: '#N/A'");
  EXPECT_REFUSED(read(rows + "0.1,0.2,0.3\n" + rows), "line 5: column 3");
  EXPECT_REFUSED(read(rows + "0.1,1.5\n"), "line 5: '1.5' in column 2 is outside [0, 1]");
  EXPECT_REFUSED(read(rows + "nan,0.5\n"), "line 5: 'nan' in column 1 is not a number");
  EXPECT_REFUSED(read("0,1\n" + rows), "could name the columns");
  EXPECT_REFUSED(read("0,5,0,25\n0,75,0,125\n"), "if the commas are decimal");
  EXPECT_REFUSED(read(""), "no points");
  EXPECT_REFUSED(read("hello\n"), "neither a point");
  EXPECT_REFUSED(read(rows, ",n=5"), "has 4 points");
  EXPECT_REFUSED(read(rows, ",s=3"), "has 2 dimensions");
  EXPECT_REFUSED(made("points"), "path is missing");
}

TEST_F(PointFiles, ReadsNumPyArrays) {
  const std::vector<double> values{0.1, 0.2, 0.3, 0.4};
  const std::string data{reinterpret_cast<const char*>(values.data()), 32};
  const BinaryType type{BinaryType::Kind::real, 8};
  EXPECT_EQ(read(npy_header(type, {2, 2}) + data), values);
  EXPECT_THAT(read(npy_header(type, {2, 2}) + data, ",s=1"), ElementsAre(0.1, 0.3));
  EXPECT_REFUSED(read(npy_header(type, {1, 2, 2}) + data), "shape (n, s)");
  EXPECT_THROW(static_cast<void>(read(npy_header(type, {3, 2}) + data)), Error);
}

TEST_F(PointFiles, LatticesInEveryFormat) {
  const auto expected = made("lattice:n=64,z=1/19/27");
  EXPECT_EQ(read("# lattice\n3 # dimensions\n64\n# vector\n1\n19\n27"), expected);
  EXPECT_EQ(read("# Parameters for a lattice rule\n3  # s\n64  # n\n1\n19\n27\n# end\n"), expected);
  const auto* kuo = "  1   1\n  2  83\n  3  27\n";
  EXPECT_EQ(read(kuo, ",n=64", "lattice-1-16-128.3"), expected);
  EXPECT_EQ(read(kuo, "", "lattice-1-16-128.3"), made("lattice:n=128,z=1/83/27"));
  EXPECT_EQ(read(kuo, ",n=64"), expected);
  EXPECT_REFUSED(read(kuo), "does not give n");
  EXPECT_REFUSED(read(kuo, ",n=100", "lattice-1-16-128.3"), "must divide");
  EXPECT_REFUSED(read("# lattice\n3\n64\n1\n19\n"), "3 lines of parameters, but 2");
  EXPECT_REFUSED(read("# lattice\n2\n64\n1\n1.82E+05\n"), "line 5");
}

TEST_F(PointFiles, NetsInEveryFormat) {
  const auto expected = made("sobol:n=4,s=2,order=natural");
  EXPECT_EQ(read("# dnet\n2\n2\n2\n3\n4 2\n4 6\n"), expected);
  EXPECT_EQ(
      read("# dnet\n2 # base\n2\n4 # 2^2 points\n64\n9223372036854775808 4611686018427387904\n"
           "9223372036854775808 13835058055282163712\n"),
      expected);
  EXPECT_EQ(read("# Parameters for a digital net in base 2\n2\n2\n2\n2 1\n2 3"), expected);
  EXPECT_REFUSED(read("# dnet\n2\n2\n2\n3\n4 2\n4\n"), "line 7");
  EXPECT_REFUSED(read("# dnet\n2\n2\n2\n2\n4 2\n4 6\n"), "more than 2 digits");

  const auto rule = made("polynomial-lattice:modulus=11,z=1/3");
  EXPECT_EQ(read("# plattice\n2\n2\n3\n11\n1\n3\n"), rule);
  EXPECT_EQ(read("# Parameters for a polynomial lattice rule in base 2\n2\n3\n11\n1\n3"), rule);
}

TEST_F(PointFiles, SobolNumbersInEveryFormat) {
  const auto expected = made("sobol:n=1024,s=4");
  const std::string rows = "2 1 0 1\n3 2 1 1 3\n4 3 1 1 3 1\n";
  EXPECT_EQ(read("d s a m_i\n" + rows), expected);
  EXPECT_EQ(read("# soboljk\n" + rows), expected);
  EXPECT_EQ(read("# Parameters for Sobol points, in JK format\n4 # s\n" + rows), expected);
  EXPECT_EQ(read("# sobol\n1\n1 3\n1 3 1\n"), expected);
  EXPECT_EQ(
      read("# Input Command Line: -s 2^5\n# Parameters m_{j,c} for Sobol points\n4\n1\n1 3\n1 3 1"),
      made("sobol:n=32,s=4"));
  EXPECT_EQ(made("sobol:n=64,s=3,file=" + folder.write("numbers", rows)), made("sobol:n=64,s=3"));
  EXPECT_REFUSED(read(rows + "5 3 2 1 2 1\n"), "line 4: Sobol' coordinate 5: direction number m_2");
  EXPECT_REFUSED(read(rows + "6 3 2 1 1 1\n"), "line 4: expected 5");
}

}  // namespace
}  // namespace rngscope
