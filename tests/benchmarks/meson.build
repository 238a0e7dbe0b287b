google_benchmark = dependency('benchmark', required: false)
tasmanian = compiler.find_library('tasmaniansparsegrid', has_headers: 'TasmanianSparseGrid.hpp', required: false)
python = find_program('/usr/bin/python3', 'python3', required: false)

if google_benchmark.found() and python.found()
  kernel_benchmarks = executable(
    'kernel-benchmarks',
    ['approximation.cpp', 'edges.cpp', 'poisson.cpp'] + (tasmanian.found() ? ['tasmanian.cpp'] : []),
    include_directories: [private_headers, include_directories('../unit')],
    dependencies: [hypercheb_dep, google_benchmark, tasmanian, fmt, openmp],
    build_by_default: false,
  )
  # Not a Meson benchmark(), whose programs Meson 1.0 would build with everything else.
  run_target('bench', command: [python, '-B', files('bench.py'), meson.project_build_root()], depends: [kernel_benchmarks, programs])
endif
