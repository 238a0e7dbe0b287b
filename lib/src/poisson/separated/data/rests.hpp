// The parts of the data that do not split into products are fitted, under one budget of samples.
#pragma once

#include <fmt/format.h>

#include "poisson/separated/data/assembler.hpp"

namespace hypercheb::separated {

template <Real T>
struct Rest {
  std::size_t number;  ///< Among the errors of the right side.
  Function<T> function;
  std::vector<Breakpoint<T>> breaks;  ///< Those that were found.
  T magnitude;                        ///< Of the whole datum.
};

/// Runs the action, and puts the input's name before the message of any InputError.
template <Real T, class Action>
auto naming(const Input<T>& input, const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", input.name(), error.what()));
  }
}

/// Adds their terms through the assembler, and their errors, samples and warnings to `side`.
template <Real T>
void add_rests(std::vector<Rest<T>> rests, const Inputs<T>& inputs, const DataLimits& limits,
               Separator<T>& separator, Assembler<T>& assembler, RightSide<T>& side);

}  // namespace hypercheb::separated
