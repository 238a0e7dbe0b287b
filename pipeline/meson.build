stage_folder = get_option('libexecdir') / 'hypercheb'
data_folder = get_option('datadir') / 'hypercheb'
layout = configuration_data()
layout.set_quoted('HYPERCHEB_BINDIR', get_option('bindir'))
layout.set_quoted('HYPERCHEB_STAGEDIR', stage_folder)
layout.set_quoted('HYPERCHEB_DATADIR', data_folder)
configure_file(output: 'layout.hpp', configuration: layout)

# Programs in the build folder find the studies through this file; installed ones do without it.
configure_file(input: 'checkout.txt.in', output: 'checkout.txt', configuration: {'checkout': meson.project_source_root()})

# The stage programs link no command, so those are a unit apart.
pipeline_units = {
  'common': files(
    'cli/command.cpp',
    'cli/equation.cpp',
    'cli/file_arguments.cpp',
    'cli/options.cpp',
    'cli/prismatic_options.cpp',
    'cli/questions.cpp',
    'cli/words.cpp',
    'drawing/figure.cpp',
    'output/describe.cpp',
    'output/results.cpp',
    'output/sobol.cpp',
    'output/solutions.cpp',
    'output/spelling.cpp',
    'output/terminal.cpp',
    'process/exit.cpp',
    'process/locations.cpp',
    'process/process.cpp',
    'process/ranks.cpp',
    'process/start_up.cpp',
    'report/changes_json.cpp',
    'report/comparison.cpp',
    'report/csv.cpp',
    'report/document.cpp',
    'report/grid.cpp',
    'report/html.cpp',
    'report/latex.cpp',
    'report/markdown.cpp',
    'report/own_files.cpp',
    'report/report.cpp',
    'report/series.cpp',
    'report/summary.cpp',
    'report/verdict.cpp',
    'study/cells.cpp',
    'study/edited_files.cpp',
    'study/failures.cpp',
    'study/measurements.cpp',
    'study/ninja_file.cpp',
    'study/plan.cpp',
    'study/references.cpp',
    'study/runner.cpp',
    'study/step_environment.cpp',
    'study/study.cpp',
    'study/study_figure.cpp',
    'study/study_table.cpp',
  ),
  'commands': files(
    'commands/diff.cpp',
    'commands/eigen.cpp',
    'commands/eval.cpp',
    'commands/fit.cpp',
    'commands/heat.cpp',
    'commands/hydrogen.cpp',
    'commands/info.cpp',
    'commands/measure.cpp',
    'commands/plot.cpp',
    'commands/plot_predictions.cpp',
    'commands/points.cpp',
    'commands/poisson.cpp',
    'commands/reproduce.cpp',
    'commands/stochastic.cpp',
  ),
  'stages': files(
    'experiments/collocation.cpp',
    'experiments/errors.cpp',
    'experiments/exit_time.cpp',
    'experiments/experiments.cpp',
    'experiments/interval_meshes.cpp',
    'experiments/paper.cpp',
    'experiments/point_sets.cpp',
    'experiments/precision.cpp',
    'experiments/prismatic.cpp',
    'experiments/projection.cpp',
    'experiments/stochastic.cpp',
    'stages/assemble.cpp',
    'stages/build_quadrature.cpp',
    'stages/generate_indices.cpp',
    'stages/report.cpp',
    'stages/solve.cpp',
  ),
  'papers': files(
    'papers/bieri_examples.cpp',
    'papers/bieri_spectral.cpp',
    'papers/error_norms.cpp',
    'papers/exit_time.cpp',
    'papers/named_problems.cpp',
    'papers/paper_problems.cpp',
    'papers/rational_integrals.cpp',
  ),
}
pipeline_sources = {}
foreach name, sources : pipeline_units
  pipeline_sources += {name: not joins_sources ? sources : custom_target(
    input: sources,
    output: name + '-unit.cpp',
    command: [join_sources, '@OUTPUT@', '@INPUT@'],
  )}
endforeach
pipeline_headers = [include_directories('.'), support_headers]
hypercheb_headers = hypercheb_dep.partial_dependency(compile_args: true, includes: true)
pipeline_dependencies = [hypercheb_headers, fmt, openmp, cli11, dependency('dl')]

# The papers' examples, with answers found by other means. The tests use them too.
papers = static_library(
  'papers',
  pipeline_sources['papers'],
  include_directories: pipeline_headers,
  dependencies: [hypercheb_headers, fmt],
  override_options: optimised,
  build_by_default: ships_programs,
)
papers_dep = declare_dependency(link_with: papers, include_directories: pipeline_headers)

# The library does the arithmetic, so light optimisation serves here, and compiles much sooner.
light = get_option('optimization') in ['2', '3'] or optimised != [] ? ['optimization=1'] : []
pipeline_library = static_library(
  'pipeline',
  pipeline_sources['commands'],
  pipeline_sources['common'],
  pipeline_sources['stages'],
  cpp_pch: 'pch/pipeline.hpp',
  include_directories: pipeline_headers,
  dependencies: pipeline_dependencies,
  override_options: light,
  build_by_default: ships_programs,
)
pipeline_dep = declare_dependency(
  link_with: [pipeline_library, papers],
  include_directories: pipeline_headers,
  dependencies: pipeline_dependencies,
)

subdir('linking')

# An installed program finds the library by a path relative to itself. meson-python 0.12 packs
# the files as they were built, so a wheel's have that path from the start.
placed = {}
foreach folder : [get_option('bindir'), stage_folder]
  rpath = '$ORIGIN'
  foreach step : folder.split('/')
    rpath = rpath / '..'
  endforeach
  rpath = rpath / get_option('libdir')
  rpath += openblas_rpath == '' ? '' : ':' + openblas_rpath
  placed += {folder: {'install_dir': install_root / folder, 'install_rpath': rpath, 'build_rpath': is_wheel ? rpath : ''}}
endforeach

stages = []
foreach stage : ['generate-indices', 'build-quadrature', 'assemble', 'solve', 'report']
  stages += executable(
    stage,
    'stages/main.cpp',
    cpp_args: '-DSTAGE=' + stage.underscorify() + '_stage',
    dependencies: [pipeline_dep, program_library],
    override_options: light,
    build_by_default: ships_programs,
    install: ships_programs,
    kwargs: placed[stage_folder],
  )
endforeach

front_door = static_library(
  'front-door',
  'hypercheb.cpp',
  dependencies: pipeline_dep.partial_dependency(compile_args: true, includes: true),
  override_options: light,
  build_by_default: ships_programs,
)

# Only this twin of the front door links MPI, and only its C interface.
helpers = stages
mpi = dependency('mpi', language: 'cpp', required: get_option('mpi'), include_type: 'system')
if mpi.found()
  helpers += executable(
    'hypercheb-mpi',
    'process/ranks_mpi.cpp',
    cpp_args: ['-DOMPI_SKIP_MPICXX', '-DMPICH_SKIP_MPICXX'],
    link_whole: front_door,
    dependencies: [pipeline_dep, hypercheb_dep, mpi],
    override_options: light,
    build_by_default: ships_programs,
    install: ships_programs,
    kwargs: placed[stage_folder],
  )
endif

hypercheb = executable(
  'hypercheb',
  'process/ranks_single.cpp',
  link_whole: front_door,
  dependencies: [pipeline_dep, program_library],
  override_options: light,
  link_depends: ships_programs ? [] : helpers,  # It runs them.
  build_by_default: ships_programs,
  install: ships_programs,
  kwargs: placed[get_option('bindir')],
)
programs = [hypercheb] + helpers

# Meson 1.0 builds the tests too by default; this target does not.
alias_target('programs', programs, libhypercheb)
