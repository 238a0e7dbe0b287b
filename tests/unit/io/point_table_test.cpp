#include "io/tables/point_table.hpp"

#include "test.hpp"

namespace hypercheb::test {
namespace {

Matrix<double> numbers(const std::string& bytes, int columns = 0) {
  const PointTable<double> table = parse_point_table<double>(bytes, "table", columns);
  std::vector<Index> filled;
  for (Index j = 0; j < table.cells.cols(); ++j) {
    if (table.columns[j].kind != Column::Kind::blank) filled.push_back(j);
  }
  return table.numbers(filled);
}

std::string utf16(const std::string& ascii) {
  std::string bytes = "\xFF\xFE";
  for (const char c : ascii) bytes += {c, '\0'};
  return bytes;
}

}  // namespace

TEST_CASE("a table reads the same however it was saved", "[io]") {
  const Matrix<double> expected{{0.5, -1.25, 0.0015}, {2, 3, 4}};
  for (const std::string& form : std::vector<std::string>{
           "0.5,-1.25,0.0015\n2,3,4",
           "x,y,f\r\n0.5, -1.25, 1.5D-3\r\n\r\n2, 3, +4\r\n",
           "Run 7 of the model\nx;y;f\n0,5;-1,25;1,5e-3\n;;\n2;3;4;\n",
           "\xEF\xBB\xBF\"x\",\"y\",\"f\"\r\"0,5\",\"-1,25\",\"0,0015\"\r2,3,4\r",
           "% temp\xE9rature\n  0,5  -1,25\t0,0015 # first\n  2  3  4\n",
           "2 3\n0.5 \u22121.25 0.0015\n2 3 4\n",
           ",x,y,f,\n,0.5,-1.25,0.0015,\n,2,3,4,\n",
           "0.5\t-1.25\t0.0015\n\t2\t3\t4\n",
           "```csv\n0.5,-1.25,0.0015\n2,3,4\n```\n",
           utf16("x\ty\tf\r\n0.5\t-1.25\t0.0015\r\n2\t3\t4\r\n"),
       }) {
    CAPTURE(form);
    CHECK(distance(numbers(form), expected) == 0);
  }
}

TEST_CASE("the expected columns settle what a lone comma means", "[io]") {
  CHECK(distance(numbers("1,5\n2,25\n", 1), Matrix<double>{{1.5}, {2.25}}) == 0);
  CHECK(distance(numbers("1,5\n2,25\n", 2), Matrix<double>{{1, 5}, {2, 25}}) == 0);
}

TEST_CASE("a bad table is refused with its line and cause", "[io]") {
  for (const auto& bad : std::vector<std::pair<std::string, std::string>>{
           {"1,2,3\n\n4,5\n6,7,8", "line 3: this row has 2 columns"},
           {"x,f\n1,2\n3,nan\n", "line 3: column 2 holds 'nan'"},
           {"1,2,3\n4,,6\n", "line 2: column 2 holds ''"},
           {"0.1,O.2\n3,4\n", "line 1: column 2 holds 'O.2'"},
           {"1\t1,234\n2\t5,678\n", "decimals or thousands"},
           {"0.5;1,5\n", "decimals or thousands"},
           {"1,2\n#DIV/0!,4\n5,6\n", "line 2: column 1 holds '#DIV/0!'"},
           {"x,y,f\n1,2,\n3,4,\n", "is a column empty"},
           {"1,2\n1,50%\n", "'50%'"},
           {"5 3\n1 2 3\n", "announces 5 rows"},
           {"# nothing\n", "no rows"},
       }) {
    CHECK(throws<InputError>([&] { numbers(bad.first); }, bad.second));
  }
}

}  // namespace hypercheb::test
