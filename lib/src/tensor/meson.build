library_sources += files(
  'diagram.cpp',
  'sum_of_products.cpp',
  'train.cpp',
  'train_evaluation.cpp',
  'train_sum.cpp',
)
