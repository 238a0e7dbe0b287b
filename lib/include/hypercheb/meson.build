configuration = configuration_data()
configuration.set_quoted('HYPERCHEB_VERSION', meson.project_version())
configuration.set10('HYPERCHEB_HAS_QUAD', has_quad)
configuration.set10('HYPERCHEB_HAS_QUADMATH', has_quad and quadmath.found())
configuration.set10('HYPERCHEB_HAS_FFTW', fftw.found())

foreach macro : ['EIGEN_MAJOR_VERSION', 'EIGEN_MINOR_VERSION']
  value = compiler.get_define(macro, prefix: '#include <Eigen/Core>', dependencies: eigen)
  configuration.set('HYPERCHEB_' + macro, value)
endforeach
configuration.set_quoted('HYPERCHEB_EIGEN_VERSION', eigen.version())

configure_file(output: 'config.hpp', configuration: configuration, install_dir: get_option('includedir') / 'hypercheb')
