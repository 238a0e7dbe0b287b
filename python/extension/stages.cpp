// The stages of the hybrid Galerkin method. Each keeps the provenance that its file would have.
#include "base/require.hpp"
#include "extension/topics.hpp"
#include "papers/named_problems.hpp"

namespace hypercheb::python {
namespace {

using namespace py::literals;

#if HYPERCHEB_HAS_QUAD
using AnyRules = std::variant<HybridRules<float>, HybridRules<double>, HybridRules<quad>>;
using AnySystem = std::variant<HybridSystem<float>, HybridSystem<double>, HybridSystem<quad>>;
#else
using AnyRules = std::variant<HybridRules<float>, HybridRules<double>>;
using AnySystem = std::variant<HybridSystem<float>, HybridSystem<double>>;
#endif

template <class Value>
struct Stage {
  Value value;
  Precision precision;
  Provenance provenance;

  /// That of the next stage, which has these settings of its own.
  Provenance with(Parameters own) const {
    own.insert(provenance.parameters.begin(), provenance.parameters.end());
    return {std::move(own), provenance.inputs};
  }
};

using Indices = Stage<IndexSet>;
using Quadrature = Stage<AnyRules>;
using System = Stage<AnySystem>;

Indices generate_indices(const py::object& request) {
  const Settings settings = settings_in(request);
  const SetDefinition definition = read_set_definition(settings);
  return {abandonable([=] { return IndexSet(definition); }),
          read_precision(settings),
          {parameters_of(definition)}};
}

RuleOptions rule_options(const Settings& settings, const Provenance& provenance) {
  return read_rule_options(
      settings, parse_shape(settings_from(provenance.parameters).text("shape", "cross")));
}

Quadrature build_quadrature(const Indices& indices, const py::object& request) {
  const Settings settings = settings_in(request);
  const RuleOptions options = rule_options(settings, indices.provenance);
  return with_precision(read_precision(settings, indices.precision), [&]<Real T>() {
    return Quadrature{abandonable([=] { return hybrid_rules<T>(indices.value, options); }),
                      precision_of<T>, indices.with(parameters_of(options))};
  });
}

System assemble_system(const Quadrature& quadrature, const py::object& request) {
  const Settings settings = settings_in(request);
  const auto in_precision = [&]<Real T>(const HybridRules<T>& rules) {
    const NamedData<T> data = data_in<T>(request);
    return abandonable([=] {
      PoissonJob<T> job =
          pipeline::read_assembly_job(settings, rules.interior.indices().dim(), data);
      job.options.parameters.merge(pipeline::assembly_parameters(settings));
      return System{
          assemble(job.problem, rules, pipeline::read_route(settings), read_basis(settings)),
          precision_of<T>, quadrature.with(job.options.parameters)};
    });
  };
  return std::visit(in_precision, quadrature.value);
}

Result solve_system(const std::shared_ptr<System>& system) {
  return abandonable([system] {
    return std::visit(
        [&](const auto& own) {
          return Result{solve(own).field().with_provenance(system->provenance)};
        },
        system->value);
  });
}

/// That of the box, or of the faces across an axis.
template <Real T>
py::object rule_part(const HybridRules<T>& rules, const std::optional<int>& axis,
                     std::string_view part) {
  if (axis) require_axis(*axis, rules.interior.indices().dim());
  const Rule<T>& rule = axis ? rules.faces.at(*axis) : rules.interior;
  if (part == "indices") return multi_indices(rule.indices());
  if (part == "shape")
    return py::make_tuple(rule.size(), rule.indices().size(), rule.indices().dim());
  if (part == "gram_kappa") return py::float_(abandonable([=] { return rule.gram_kappa(); }));
  if (part == "points") return to_python(without_gil([&] { return rule.points(); }));
  if (part == "lambda") return to_python(abandonable([=] { return coefficient_weights(rule); }));
  if (part == "mu") return to_python(abandonable([=] { return load_weights(rule); }));
  return to_python(
      abandonable([=] { return integral_weights(rule, Box<T>(rule.indices().dim())); }));
}

template <Real T>
py::object system_part(const HybridSystem<T>& system, std::string_view part) {
  if (part == "indices") return multi_indices(system.indices);
  if (part == "load") return to_python(system.load);
  py::list blocks;
  for (const Block<T>& block : system.blocks)
    blocks.append(py::make_tuple(block.members, to_python(block.matrix)));
  return blocks;
}

void save_stage(const Indices& stage, const std::string& path) {
  save(path, stage.value, stage.precision, stage.provenance);
}

void save_stage(const Quadrature& stage, const std::string& path) {
  const RuleOptions options =
      rule_options(settings_from(stage.provenance.parameters), stage.provenance);
  std::visit([&](const auto& rules) { save(path, rules, options, stage.provenance); }, stage.value);
}

void save_stage(const System& stage, const std::string& path) {
  std::visit([&](const auto& system) { save(path, system, stage.provenance); }, stage.value);
}

template <class Kind>
py::class_<Kind, std::shared_ptr<Kind>> bind_stage(py::module_& module, const char* title) {
  py::class_<Kind, std::shared_ptr<Kind>> bound(module, title, py::module_local());
  bound.def("precision", [](const Kind& stage) { return name(stage.precision); });
  bound.def("parameters", [](const Kind& stage) { return stage.provenance.parameters; });
  bound.def("save", [](const Kind& stage, const std::string& path) {
    run_without_gil([&] { save_stage(stage, path); });
  });
  return bound;
}

}  // namespace

py::object stage_in(const SavedFile& file) {
  return with_precision(file.precision(), [&]<Real T>() -> py::object {
    const Provenance& provenance = file.provenance();
    if (file.kind() == "indices")
      return py::cast(without_gil([&] {
        return Indices{file.indices(), precision_of<T>, provenance};
      }));
    if (file.kind() == "quadrature")
      return py::cast(abandonable([=] {
        return Quadrature{file.rules<T>(), precision_of<T>, provenance};
      }));
    if (file.kind() == "system")
      return py::cast(without_gil([&] {
        return System{file.system<T>(), precision_of<T>, provenance};
      }));
    return py::none();
  });
}

void bind_stages(py::module_& module) {
  bind_stage<Indices>(module, "Indices")
      .def("size", [](const Indices& stage) { return stage.value.size(); })
      .def("array", [](const Indices& stage) { return multi_indices(stage.value); });
  bind_stage<Quadrature>(module, "Quadrature")
      .def("part", [](const Quadrature& stage, std::optional<int> axis, std::string_view part) {
        return std::visit([&](const auto& rules) { return rule_part(rules, axis, part); },
                          stage.value);
      });
  bind_stage<System>(module, "System").def("part", [](const System& stage, std::string_view part) {
    return std::visit([&](const auto& system) { return system_part(system, part); }, stage.value);
  });
  module.def("generate_indices", generate_indices);
  module.def("build_quadrature", build_quadrature);
  module.def("assemble", assemble_system);
  module.def("solve", solve_system);
}

}  // namespace hypercheb::python
