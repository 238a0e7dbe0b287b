#include "hypercheb/field/field.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <utility>

#include "base/instantiate.hpp"
#include "base/names.hpp"
#include "base/require.hpp"
#include "base/stacked.hpp"
#include "core/column_names.hpp"
#include "expansion/variation.hpp"
#include "field/as_data.hpp"
#include "field/doubts.hpp"
#include "field/expansion_form.hpp"
#include "field/law_form.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {

template <Real T>
struct Field<T>::Output {
  std::shared_ptr<const Form> form;
  Accuracy<T> accuracy;
};

template <Real T>
struct Field<T>::State {
  std::vector<Output> outputs;
  VariableNames names = {};
  Provenance provenance = {};
  std::any details = {};
};

namespace {

/// A file holds one name on each line.
void require_names(const std::vector<std::string>& names, int count, std::string_view noun) {
  const std::set<std::string> distinct(names.begin(), names.end());
  const bool has_break = std::ranges::any_of(
      names, [](const std::string& name) { return name.find('\n') != std::string::npos; });
  if (std::ssize(names) != count || std::ssize(distinct) != count || distinct.contains("") ||
      has_break) {
    throw InputError(
        fmt::format("the field needs one name for each of its {} {}, all different, none empty and "
                    "none with a line break; it was given: {}",
                    count, noun, fmt::join(names, ", ")));
  }
}

template <Real T>
void require_shapes(const Accuracy<T>& accuracy, int dim) {
  const Matrix<T>&errors = accuracy.check_errors, &planes = accuracy.planes;
  if (errors.rows() > 0 && (errors.rows() != accuracy.check_points.rows() || errors.cols() != 2)) {
    throw InputError("an accuracy needs two check errors for each check point, or none at all");
  }
  if (planes.rows() > 0 &&
      (planes.cols() != 4 ||
       !(planes.col(0).array() >= 0 && planes.col(0).array() < T(dim)).all())) {
    throw InputError("each plane of an accuracy needs an axis, a coordinate and two margins");
  }
}

template <Real T>
void require_no_laws(const Field<T>& f, std::string_view quantity) {
  if (!law_form_of(f)) return;
  throw InputError(fmt::format(
      "a function of inputs with laws has no {}; use its mean, or fit it on a box", quantity));
}

}  // namespace

template <Real T>
Field<T>::Field(State state) : state_(std::make_shared<const State>(std::move(state))) {}

template <Real T>
Field<T>::Field(std::shared_ptr<const Form> form, Accuracy<T> accuracy)
    : Field(State{{{std::move(form), std::move(accuracy)}}}) {
  if (!single().form) throw InputError("a field needs a form, and was given a null pointer");
  for (const Matrix<T>* points : {&single().accuracy.check_points, &single().accuracy.features}) {
    if (points->rows() > 0) box().to_reference(*points);
  }
  require_shapes(single().accuracy, dim());
}

template <Real T>
Field<T>::Field(Expansion<T> expansion, Accuracy<T> accuracy)
    : Field(std::make_shared<const ExpansionForm<T>>(
                std::make_shared<const Expansion<T>>(std::move(expansion))),
            std::move(accuracy)) {}

template <Real T>
Field<T>::Field(const std::vector<Field>& outputs, std::vector<std::string> names) {
  require_at_least("the number of outputs", std::ssize(outputs), 1);
  require_names(names, static_cast<int>(outputs.size()), "outputs");
  State state{{}, {outputs[0].names().inputs, std::move(names)}};
  for (const Field& output : outputs) {
    if (output.box() != outputs[0].box()) {
      throw InputError(fmt::format("the outputs of a field must share a box, but have {} and {}",
                                   outputs[0].box().text(), output.box().text()));
    }
    state.outputs.push_back(output.single());
  }
  state_ = std::make_shared<const State>(std::move(state));
}

template <Real T>
auto Field<T>::single() const -> const Output& {
  if (outputs() == 1) return state_->outputs[0];
  throw InputError(fmt::format("the field has {} outputs, {}; choose one with output()", outputs(),
                               fmt::join(names().outputs, ", ")));
}

template <Real T>
const Box<T>& Field<T>::box() const {
  return state_->outputs[0].form->box();
}

template <Real T>
const VariableNames& Field<T>::names() const {
  return state_->names;
}

template <Real T>
int Field<T>::axis(std::string_view word) const {
  std::vector<std::string> known;
  for (int axis = 0; axis < dim(); ++axis) {
    if (known.emplace_back(names().input(axis)) == word) return axis;
  }
  if (const std::optional<double> number = parse_real<double>(word)) {
    if (*number >= 1 && *number <= dim() && *number == std::floor(*number)) {
      return static_cast<int>(*number) - 1;
    }
    throw InputError(fmt::format("there is no axis {}; they are numbered 1 to {}", word, dim()));
  }
  const auto is_meant = [&](const std::string& name) {
    return parse_heading(name).key == parse_heading(word).key;
  };
  if (std::ranges::count_if(known, is_meant) == 1) {
    return static_cast<int>(std::ranges::find_if(known, is_meant) - known.begin());
  }
  const std::vector<std::string_view> candidates(known.begin(), known.end());
  throw InputError(unknown_name_message("axis", word, candidates));
}

template <Real T>
int Field<T>::outputs() const {
  return static_cast<int>(state_->outputs.size());
}

template <Real T>
Field<T> Field<T>::output(int number) const {
  require_between("the number of an output", number, 0, outputs() - 1);
  if (outputs() == 1) return *this;
  return Field(State{
      {state_->outputs[number]}, {names().inputs, {names().outputs[number]}}, state_->provenance});
}

template <Real T>
Field<T> Field<T>::output(std::string_view name) const {
  std::vector<std::string_view> known(names().outputs.begin(), names().outputs.end());
  if (outputs() == 1 && (known.empty() || name == "value")) known = {"value"};
  return output(static_cast<int>(find_name("field", name, known)));
}

template <Real T>
Vector<T> Field<T>::values(const Matrix<T>& points) const {
  return form().values(points);
}

template <Real T>
Matrix<T> Field<T>::gradients(const Matrix<T>& points) const {
  return form().gradients(points);
}

template <Real T>
T Field<T>::mean() const {
  return form().mean();
}

template <Real T>
T Field<T>::integral() const {
  require_no_laws(*this, "integral");
  return box().times_volume(mean());
}

template <Real T>
Matrix<T> Field<T>::Form::pair_indices() const {
  if (!expansion()) throw InputError("this form of function has no indices of pairs; fit it first");
  return hypercheb::pair_indices(expansion()->indices(), variance_shares(*expansion()).shares);
}

/// Only the terms in x_axis alone have a mean over the face, and P_k′(±1) = (±1)^(k+1) k(k + 1)/2.
template <Real T>
T Field<T>::Form::mean_slope(int axis, int side) const {
  if (!expansion()) throw InputError("a function on a mesh has no flux; fit it first");
  const Expansion<T> f = expansion()->in_basis(Basis::legendre);
  const auto children = f.indices().first_children();
  T sum = 0;
  for (Member child = children[0]; child < children[1]; ++child) {
    const auto [own_axis, k] = f.indices().last_entries()[child];
    const T sign = side == 0 && k % 2 == 0 ? -1 : 1;
    if (own_axis == axis) sum += sign * T(k) * T(k + 1) / 2 * f.coefficients()[child];
  }
  return sum / box().half_width(axis);
}

template <Real T>
T Field<T>::flux(int axis, int side) const {
  require_axis(axis, dim());
  require_between("a side", side, 0, 1);
  require_no_laws(*this, "flux");
  return box().face(axis).times_volume(T(2 * side - 1) * form().mean_slope(axis, side));
}

template <Real T>
const Accuracy<T>& Field<T>::accuracy() const {
  return single().accuracy;
}

template <Real T>
std::vector<std::string> Field<T>::warnings() const {
  std::vector<std::string> all;
  for (const Output& output : state_->outputs) {
    append_new(all, output.accuracy.warnings);
    if (!law_form_of(this->output(0))) append_new(all, integral_doubts(output.form->mean(), box()));
  }
  return all;
}

template <Real T>
int Field<T>::degree() const {
  return form().degree();
}

template <Real T>
const Expansion<T>* Field<T>::expansion() const {
  return outputs() == 1 ? form().expansion() : nullptr;
}

template <Real T>
auto Field<T>::form() const -> const Form& {
  return *single().form;
}

template <Real T>
const Provenance& Field<T>::provenance() const {
  return state_->provenance;
}

template <Real T>
const std::any& Field<T>::any_details() const {
  return state_->details;
}

template <Real T>
Field<T> Field<T>::with_accuracy(Accuracy<T> accuracy) const {
  State state = *state_;
  state.outputs = {Field(single().form, std::move(accuracy)).single()};
  return Field(std::move(state));
}

template <Real T>
Field<T> Field<T>::with_names(VariableNames names) const {
  if (!names.inputs.empty()) require_names(names.inputs, dim(), "variables");
  if (!names.outputs.empty() || outputs() > 1) require_names(names.outputs, outputs(), "outputs");
  return Field(State{state_->outputs, std::move(names), state_->provenance, state_->details});
}

template <Real T>
Field<T> Field<T>::with_provenance(Provenance provenance) const {
  return Field(State{state_->outputs, state_->names, std::move(provenance), state_->details});
}

template <Real T>
Field<T> Field<T>::with_details(std::any details) const {
  return Field(State{state_->outputs, state_->names, state_->provenance, std::move(details)});
}

template <Real T>
Function<T> Field<T>::as_function() const {
  single();
  return Function<T>::from_batch(FieldBatch<T>{*this}, Threads::many);
}

#define INSTANTIATE(T) template class Field<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
