library_units += {'tensor': files(
  'dense_moments.cpp',
  'dense_train.cpp',
  'diagram.cpp',
  'sum_of_products.cpp',
  'train.cpp',
  'train_evaluation.cpp',
  'train_sum.cpp',
  'weighted_space.cpp',
)}
