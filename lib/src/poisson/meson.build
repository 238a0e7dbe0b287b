library_sources += files(
  'boundary_misfit.cpp',
  'conditioning.cpp',
  'exit_time.cpp',
  'hybrid_assembly.cpp',
  'hybrid_load.cpp',
  'hybrid_solve.cpp',
  'landmarks.cpp',
  'paper_problems.cpp',
  'probes.cpp',
  'problem.cpp',
  'solution.cpp',
)
subdir('separated')
