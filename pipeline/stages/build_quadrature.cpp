#include "base/precision.hpp"
#include "cli/options.hpp"
#include "io/stored.hpp"
#include "output/results.hpp"
#include "stages/stages.hpp"

namespace hypercheb::pipeline {
namespace {

template <Real T>
void build(const Settings& settings, const Artifact& input) {
  const std::string& output = settings.text("output");
  const RuleOptions options = read_rule_options(settings, parse_shape(input.parameter("shape")));
  const HybridRules<T> rules = hybrid_rules<T>(stored_indices(input), options);
  const Rule<T>& rule = rules.interior;

  Artifact artifact("quadrature", precision_of<T>, parameters_of(options));
  artifact.inherit(input);
  put_rules(artifact, rules);
  if (settings.has("with_weights")) {
    artifact.put_matrix("points", rule.points());
    artifact.put_vector("weights/alpha", integral_weights(rule, Box<T>(rule.indices().dim())));
    artifact.put_matrix("weights/lambda", coefficient_weights(rule));
    artifact.put_matrix("weights/mu", load_weights(rule));
  }
  artifact.write(output);

  Results results;
  results.add_count("size", rule.indices().size());
  results.add_count("samples", rule.size());
  results.add_estimate("gram_kappa", rule.gram_kappa());
  results.print(settings);
}

Exit build_quadrature(const Settings& settings) {
  const Artifact input = Artifact::read(settings.text("input"), {"indices"});
  with_precision(read_precision(settings, input.precision()),
                 [&]<Real T>() { build<T>(settings, input); });
  return Exit::done;
}

}  // namespace

Command build_quadrature_stage() {
  return {"build-quadrature",
          "Stage 2: build the rules that fit data, inside the box and on its faces",
          "hypercheb build-quadrature indices.h5 --points halton -o quadrature.h5",
          concatenated({{{"input", "INDICES", "From generate-indices", Option::positional}},
                        rule_options(),
                        {option::precision,
                         {"with_weights", "",
                          "Also store the explicit weights alpha, lambda and mu", Option::flag},
                         option::output,
                         option::json}}),
          build_quadrature};
}

}  // namespace hypercheb::pipeline
