google_benchmark = dependency('benchmark', required: false)
tasmanian = compiler.find_library('tasmaniansparsegrid', has_headers: 'TasmanianSparseGrid.hpp', required: false)
# xfac is only headers, and its library is Armadillo.
xfac = compiler.find_library('armadillo', has_headers: ['armadillo', 'xfac/tensor/tensor_ci.h'], required: false)

if google_benchmark.found() and has_python
  kernel_benchmarks = executable(
    'kernel-benchmarks',
    ['approximation.cpp', 'edges.cpp', 'poisson.cpp', 'train_cases.cpp', 'trains.cpp'],
    tasmanian.found() ? ['tasmanian.cpp'] : [],
    xfac.found() ? ['xfac.cpp'] : [],
    include_directories: [private_headers, include_directories('../unit')],
    dependencies: [hypercheb_dep, google_benchmark, tasmanian, xfac, fmt, openmp],
    build_by_default: false,
  )
  saved_field = executable('saved-field', 'saved_field.cpp', dependencies: hypercheb_dep, build_by_default: false)
  # Not a Meson benchmark(), whose programs Meson 1.0 would build with everything else.
  run_target(
    'bench',
    command: [python, '-B', files('bench.py'), meson.project_build_root()],
    env: {'PYTHONPATH': meson.project_build_root() / 'python'},
    depends: [kernel_benchmarks, saved_field, programs, python_package],
  )
endif
