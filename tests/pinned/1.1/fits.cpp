#include "client.hpp"

namespace client {
namespace {

Box<double> square() { return Box<double>(2, 0, 1); }

/// 1 + x + 2y has the mean 5/2 and the variance 5/12 on the unit square.
Field<double> plane(const FitOptions<double>& options = {}) {
  return fit(Formula("1 + x + 2*y", 2), square(), options);
}

void check_field() {
  const Points centre = Points::Constant(1, 2, 0.5);
  const Field<double> f = plane({.tolerance = 1e-9,
                                 .max_samples = 100'000,
                                 .check_points = centre,
                                 .basis = Basis::legendre,
                                 .method = FitMethod::sparse,
                                 .cover = Cover::box});
  CHECK(f.dim() == 2 && f.outputs() == 1 && f.box() == square() && f.degree() >= 1);
  CHECK(near(f(Point{{1, 1}}), 4) && near(f.gradient(Point{{1, 1}})[1], 2));
  CHECK(near(f.values(centre)[0], 2.5) && near(f.gradients(centre)(0, 0), 1));
  CHECK(near(f.mean(), 2.5) && near(f.integral(), 2.5) && near(f.flux(1, 1), 2));
  CHECK(f.expansion()->basis() == Basis::legendre && size_of(f) >= 3 && !train_shape(f));
  CHECK(f.error_estimate() < 1e-8 && f.warnings().empty());
  const Accuracy<double>& accuracy = f.accuracy();
  CHECK(accuracy.converged() && !accuracy.missed() && accuracy.tolerance == 1e-9);
  CHECK(accuracy.magnitude > 3 && accuracy.samples >= accuracy.validation_samples);
  CHECK(near(evaluate(f, centre).values(0, 0), 2.5) && value_errors(f, centre)[0] < 1e-8);
  CHECK(near(differentiate(f, centre).values(0, 1), 2) && slice(f, {0, 1}, 3).points.rows() == 9);
  const Statistics<double> found = statistics(f);
  CHECK(near(found.variance, 5.0 / 12) && near(found.standard_deviation, sqrt(5.0 / 12)));
  CHECK(near(found.sobol_first[0], 0.2) && found.variance_error < 1e-6 && found.sobol_error < 1e-6);
  CHECK(near(sobol_pairs(f).indices(0, 1), 0));

  const Field<double> both =
      Field<double>({f, fit(f, square())}, {"a", "b"}).with_names({{"p", "q"}, {"a", "b"}});
  CHECK(both.axis("q") == 1 && both.names().input(0) == "p" && worst_accuracy(both).converged());
  CHECK(near(both.output("b").mean(), both.output(0).mean()));
  CHECK(f.with_provenance({{{"by", "me"}}}).provenance().parameters.at("by") == "me");
  CHECK(*f.with_details(7).details<int>() == 7 && !f.with_accuracy({}).accuracy().error_estimate);
  CHECK(assess(Formula("1 + x + 2*y", 2), *f.expansion()).error_estimate() < 1e-10);
  CHECK(near(fit_adaptive<double>(2.0, square()).field().mean(), 2));
}

void check_trains_and_sets() {
  const auto kinked = [](const Point& x) { return abs(x[0] - 0.25) * x[1]; };
  const Field<double> f =
      fit(kinked, square(), {.method = parse_fit_method("train"), .breakpoints = {{0, 0.25}}});
  CHECK(near(f.mean(), 5.0 / 32) && train_shape(f)->ranks.size() == 1 && train_shape(f)->size > 0);
  CHECK(expanded(plane({.method = FitMethod::train})).expansion() != nullptr);
  CHECK(size_of(plane({.set = SetDefinition{Shape::total, 2, 2},
                       .rule = RuleOptions{PointKind::relaxed}})) == 6);
  const Field<float> single = fit(Formula("exp(x)", 1), Box<float>(1), {.check_rounding = true});
  CHECK(single.accuracy().rounding_error < 1e-4F);
  CHECK(name(FitMethod::automatic) == "auto" && parse_cover(name(Cover::bulk)) == Cover::bulk);
  CHECK(evaluate_constant<double>("2*k", {{"k", "3"}}) == 6);
}

void check_laws() {
  const RandomInputs<double> inputs{parse_input<double>("a=normal(1, 3)"),
                                    {"b", {LawKind::gamma, {2, 1}}}};
  CHECK(inputs[1].law == InputLaw<double>(inputs[1].law.text()) &&
        near(inputs[0].law.quantile(0.5), 1));
  CHECK(name(inputs[0].law.kind()) == "normal" && inputs[0].law.parameters()[1] == 3);
  const Field<double> f = fit(Formula("a + k*b", 2, scope_of(inputs, {{"k", "2"}})), inputs);
  CHECK(near(f.mean(), 5) && near(statistics(f).variance, 17));
  CHECK(has_laws(f) && inputs_of(f)[1].name == "b" && box_of(inputs).dim() == 2);
  const OutputDistribution<double> found = output_distribution(plane(), {0.5}, {2.5});
  CHECK(near(found.quantiles[0], 2.5, 1e-2) && found.quantile_errors[0] < 1e-2);
  CHECK(near(found.probabilities[0], 0.5, 1e-2) && found.probability_errors[0] < 1e-2);

  const auto [points, weights] = grid_points(inputs, IndexSet::total(2, 3));
  CHECK(near(weights.dot(points.col(1)), 2) &&
        draw_points(inputs, 9, PointKind::sobol, 0).points.rows() == 9);
  CHECK(near(fit_data<double>({points, points.col(1), box_of(inputs)}, inputs).mean(), 2));
}

void check_samples_and_models() {
  const Points points = uniform_points<double>(PointKind::halton, 2, 40);
  const Samples<double> samples{points, plane().values(points), square(), {{"p", "q"}, {"u"}}};
  const Field<double> f = fit_data(samples, {.tolerance = 1e-8, .shape = Shape::total});
  CHECK(near(f.mean(), 2.5) && f.accuracy().rms_error < 1e-8 && f.accuracy().held_out.cols() == 2);
  CHECK(!name(f.accuracy().limited_by.value()).empty() && default_box(points) == Box<double>(2));
  CHECK(fit_samples<double>(points, samples.values, square()).warnings().empty());

  const Model<double> model([](const Points& x) { return x; }, 2,
                            {.names = {{}, {"u", "v"}}, .runs = "runs.csv"});
  CHECK(near(fit(model, square(), {.is_costly = true}).output("v").mean(), 0.5));
  CHECK(model.dim() == 2 && model.runs() > 0 && model.runs() < usual_runs);
  const Model<double> program(
      ModelCommand{.command = "sed 1d", .jobs = 2, .launcher = "env", .batch_size = 8}, 1);
  CHECK(program.command() == "sed 1d" && program.values(Points::Ones(1, 1))(0, 0) == 1);

  set_progress_handler([](std::string_view, double) { throw Cancelled(); });
  CHECK(
      throws<Cancelled>([] { stochastic::solve({.data = {.coefficient = 9.0, .source = 1.0}}); }));
  set_progress_handler({});
}

}  // namespace

void check_fits() {
  check_field();
  check_trains_and_sets();
  check_laws();
  check_samples_and_models();
}

}  // namespace client
