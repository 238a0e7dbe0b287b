#include "artifact/artifact.hpp"
#include "base/precision.hpp"
#include "cli/options.hpp"
#include "output/results.hpp"
#include "stages/stages.hpp"

namespace hypercheb::pipeline {
namespace {

template <Real T>
void build(const Settings& settings, const SavedFile& input) {
  const std::string& output = settings.text("output");
  const RuleOptions options =
      read_rule_options(settings, parse_shape(input.artifact().parameter("shape")));
  const HybridRules<T> rules = hybrid_rules<T>(input.indices(), options);
  const Rule<T>& rule = rules.interior;
  save(output, rules, options, input.inherited_by(), settings.has("with_weights"));

  Results results;
  results.add_count("size", rule.indices().size());
  results.add_count("samples", rule.size());
  results.add_estimate("gram_kappa", rule.gram_kappa());
  results.print(settings);
}

Exit build_quadrature(const Settings& settings) {
  const SavedFile input = read_input(settings, "indices");
  with_precision(read_precision(settings, input.precision()),
                 [&]<Real T>() { build<T>(settings, input); });
  return Exit::done;
}

}  // namespace

Command build_quadrature_stage() {
  return {
      "build-quadrature", "Stage 2: build the rules that fit data, inside the box and on its faces",
      "hypercheb build-quadrature indices.h5 --points halton -o quadrature.h5",
      concatenated({{{"input", "INDICES", "From generate-indices", Option::positional}},
                    rule_options(),
                    {{"precision", "P", "single, double or quad (default: that of the indices)"},
                     {"with_weights", "", "Also store the explicit weights alpha, lambda and mu",
                      Option::flag},
                     option::output,
                     option::json}}),
      build_quadrature};
}

}  // namespace hypercheb::pipeline
