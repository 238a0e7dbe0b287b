#include "train_cases.hpp"

#include <sstream>

namespace hypercheb::bench {
namespace {

using Point = Vector<double>;

double size(const Point& x) { return static_cast<double>(x.size()); }
double square(double t) { return t * t; }

/// 1, 2, …, Q.
auto axes(const Point& x) { return Eigen::ArrayXd::LinSpaced(x.size(), 1, size(x)); }

double oscillatory(const Point& x) {
  return cos(1 + 2 * ((1 + axes(x) / size(x)) * x.array()).sum() / sqrt(size(x)));
}

double peak(const Point& x) {
  return 1 / (1 + 4 * (x.array() - axes(x) / (size(x) + 1)).square()).prod();
}

double corner(const Point& x) {
  return std::pow(1 + 2 * (axes(x) * x.array()).sum() / square(size(x)), -size(x) - 1);
}

double distance_squared(const Point& x, double t) { return (x.array() - t).square().sum(); }
double gaussian(const Point& x) { return exp(-distance_squared(x, 0.3)); }
double reciprocal(const Point& x) { return 1 / (1 + x.sum()); }
double root(const Point& x) { return sqrt(1 + x.squaredNorm()); }
double logarithm(const Point& x) { return log(3 + x.mean()); }

double ackley(const Point& x) {
  return 20 + exp(1.0) - 20 * exp(-0.2 * sqrt(x.squaredNorm() / size(x))) -
         exp((2 * pi<double>() * x.array()).cos().mean());
}

double rosenbrock(const Point& x) {
  const auto now = x.head(x.size() - 1).array(), next = x.tail(x.size() - 1).array();
  return (100 * (next - now.square()).square() + (1 - now).square()).sum();
}

double griewank(const Point& x) {
  return 1 + x.squaredNorm() / 4000 - (x.array() / axes(x).sqrt()).cos().prod();
}

double borehole(const Point& x) {
  const double radii = log(x[1] / x[0]);
  return 2 * pi<double>() * x[2] * (x[3] - x[5]) /
         (radii * (1 + 2 * x[6] * x[2] / (radii * square(x[0]) * x[7]) + x[2] / x[4]));
}

double piston(const Point& x) {
  const double force = x[4] * x[1] + 19.62 * x[0] - x[3] * x[2] / x[1];
  const double gas = x[4] * x[2] * x[5] / x[6];
  const double volume = x[1] / (2 * x[3]) * (sqrt(square(force) + 4 * x[3] * gas) - force);
  return 2 * pi<double>() * sqrt(x[0] / (x[3] + gas * square(x[1] / volume)));
}

double wing(const Point& x) {
  using std::pow;
  const double sweep = cos(x[3] * pi<double>() / 180);
  return x[0] * x[9] + 0.036 * pow(x[0], 0.758) * pow(x[1], 0.0035) *
                           pow(x[2] / square(sweep), 0.6) * pow(x[4], 0.006) * pow(x[5], 0.04) *
                           pow(100 * x[6] / sweep, -0.3) * pow(x[7] * x[8], 0.49);
}

double ising(const Point& x) {
  double heads = 1, tails = 1;
  for (Index k = 0; k < x.size(); ++k) {
    heads = 1 + heads * x[x.size() - 1 - k];
    tails = 1 + tails * x[k];
  }
  return 2 / (heads * tails);
}

double tridiagonal(const Point& x) {
  return exp(x.head(x.size() - 1).dot(x.tail(x.size() - 1)) - 2 * x.squaredNorm());
}

double far_sum(const Point& x) {
  return (x.head(x.size() / 2) + 2 * x.tail(x.size() / 2)).array().cos().sum();
}

double far_product(const Point& x) {
  return exp(x.head(x.size() / 2).dot(x.tail(x.size() / 2)) / 2);
}

double two_peaks(const Point& x) {
  return exp(-30 * distance_squared(x, 0.25)) + 0.5 * exp(-30 * distance_squared(x, 0.8));
}

struct Family {
  const char* name;
  double (*f)(const Point&);
  const char* formula;
  const char* sides;  ///< One interval for each axis, or one for all.
  std::initializer_list<std::pair<int, double>> means;  ///< By dimension.
};

// A constant, because xfac.cpp reads it before main().
constexpr std::array<Family, 18> families{{
    {"oscillatory",
     oscillatory,
     "cos(1+sum(i,2*(1+i/Q)*x[i])/sqrt(Q))",
     "0:1",
     {{10, 0.61092046638042}, {50, 0.4246814571806}, {100, -0.63672785783347}}},
    {"peak",
     peak,
     "prod(i,1/(1+4*(x[i]-i/(Q+1))^2))",
     "0:1",
     {{10, 0.035549773689092}, {50, 2.4508428431193e-08}, {100, 4.7763714867122e-16}}},
    {"corner",
     corner,
     "(1+sum(i,2*i*x[i])/Q^2)^(-Q-1)",
     "0:1",
     {{10, 0.011688598495195}, {50, 2.9967049487023e-09}, {100, 1.7063382344587e-17}}},
    {"gaussian",
     gaussian,
     "exp(-sum(i,(x[i]-0.3)^2))",
     "0:1",
     {{100, 1.0783584300059e-05}, {1000, 2.1263334806994e-50}}},
    {"reciprocal",
     reciprocal,
     "1/(1+sum(i,x[i]))",
     "0:1",
     {{10, 0.1708141390369}, {100, 0.019671275806747}, {1000, 0.0019966713275181}}},
    {"root", root, "sqrt(1+sum(i,x[i]^2))", "-1:1", {{50, 4.1956315895566}}},
    {"log", logarithm, "log(3+sum(i,x[i])/Q)", "-1:1", {{100, 1.0984270008881}}},
    {"ackley",
     ackley,
     "20+e-20*exp(-0.2*sqrt(sum(i,x[i]^2)/Q))-exp(sum(i,cos(2*pi*x[i]))/Q)",
     "-5:5",
     {{20, 10.425535322554}}},
    {"rosenbrock",
     rosenbrock,
     "sum(i,1,Q-1,100*(x[i+1]-x[i]^2)^2+(1-x[i])^2)",
     "-2:2",
     {{100, 45111}}},
    {"griewank",
     griewank,
     "1+sum(i,x[i]^2)/4000-prod(i,cos(x[i]/sqrt(i)))",
     "-10:10",
     {{50, 1.4166666666667}}},
    {"borehole",
     borehole,
     "2*pi*x3*(x4-x6)/(log(x2/x1)*(1+2*x7*x3/(log(x2/x1)*x1^2*x8)+x3/x5))",
     "0.05:0.15,100:50000,63070:115600,990:1110,63.1:116,700:820,1120:1680,9855:12045",
     {{8, 77.651316520526}}},
    {"piston",
     piston,
     "2*pi*sqrt(x1/(x4+x2^2*x5*x3*x6/x7/(x2/(2*x4)*(sqrt((x5*x2+19.62*x1-x4*x3/x2)^2+4*x4"
     "*x5*x3*x6/x7)-(x5*x2+19.62*x1-x4*x3/x2)))^2))",
     "30:60,0.005:0.02,0.002:0.01,1000:5000,90000:110000,290:296,340:360",
     {{7, 0.46249623620104}}},
    {"wing",
     wing,
     "0.036*x1^0.758*x2^0.0035*(x3/cos(x4*pi/180)^2)^0.6*x5^0.006*x6^0.04*(100*x7/cos(x4"
     "*pi/180))^(-0.3)*(x8*x9)^0.49+x1*x10",
     "150:200,220:300,6:10,-10:10,16:45,0.5:1,0.08:0.18,2.5:6,1700:2500,0.025:0.08",
     {{10, 268.07523683}}},
    {"ising",
     ising,
     "2/((1+sum(k,prod(j,1,k,x[j])))*(1+sum(k,prod(j,k,Q,x[j]))))",
     "0:1",
     {{15, 0.63050394617324}, {63, 0.63047350337439}}},
    {"tridiagonal",
     tridiagonal,
     "exp(-2*sum(i,x[i]^2)+sum(i,1,Q-1,x[i]*x[i+1]))",
     "-1:1",
     {{50, 1.7866512874591e-11}}},
    {"farsum", far_sum, "sum(i,1,Q/2,cos(x[i]+2*x[i+Q/2]))", "0:1", {{20, 0.57073982960721}}},
    {"farproduct",
     far_product,
     "exp(sum(i,1,Q/2,x[i]*x[i+Q/2])/2)",
     "-1:1",
     {{20, 1.149083818582}}},
    {"twopeaks",
     two_peaks,
     "exp(-30*sum(i,(x[i]-0.25)^2))+0.5*exp(-30*sum(i,(x[i]-0.8)^2))",
     "0:1",
     {{20, 1.1554748691377e-10}, {60, 8.475894323693e-31}}},
}};

Box<double> box_of(const char* sides, int dim) {
  std::istringstream text(sides);
  Point lower(dim), upper(dim);
  for (int q = 0; q < dim; ++q) {
    if (text.eof()) text = std::istringstream(sides);
    (text >> lower[q]).ignore() >> upper[q];
    text.ignore();
  }
  return {lower, upper};
}

}  // namespace

const std::vector<TrainCase>& train_cases() {
  static const std::vector<TrainCase> cases = [] {
    std::vector<TrainCase> rows;
    for (const auto& [name, f, formula, sides, means] : families) {
      for (const auto& [dim, mean] : means) {
        rows.push_back({name + std::to_string(dim), box_of(sides, dim), f, mean,
                        fmt::format("--dim={} --box={} --function={}", dim, sides, formula)});
      }
    }
    return rows;
  }();
  return cases;
}

Matrix<double> tilted_points(int dim, Index count) {
  const Matrix<double> draws = uniform_points<double>(PointKind::random, 2, count, 97);
  Matrix<double> points = 2 * uniform_points<double>(PointKind::random, dim, count, 98).array() - 1;
  for (Index i = 0; i < count; ++i) {
    const double kept = square(std::max(1.1 * draws(i, 0) - 0.1, 0.0));
    for (double& u : points.row(i)) {
      const std::array<double, 5> goals{0, 2 * draws(i, 1) - 1, -1, 1, std::copysign(1.0, u)};
      u = std::lerp(goals[i % 5], u, kept);
    }
  }
  return points;
}

Judge::Judge(const TrainCase& row)
    : mean_(row.mean),
      points_{tilted_points(row.box.dim(), 500), random_points(row.box.dim(), 2000)} {
  for (const int k : {0, 1}) {
    values_[k] = Function<double>(row.f).values(row.box.from_reference(points_[k]));
  }
}

double Judge::error(double mean, const Function<double>::Batch& approximation,
                    double enough) const {
  double worst = abs(mean / mean_ - 1);
  for (int k = 0; k < 2 && worst <= enough; ++k) {
    const Vector<double> misses = (approximation(points_[k]) - values_[k]).cwiseAbs();
    worst =
        std::max(misses.maxCoeff<Eigen::PropagateNaN>() / values_[k].cwiseAbs().maxCoeff(), worst);
  }
  return std::isnan(worst) ? std::numeric_limits<double>::infinity() : worst;
}

}  // namespace hypercheb::bench
