#pragma once

#include <algorithm>
#include <vector>

#include "approximation/train/pool.hpp"

namespace hypercheb::train {

/// f at the joins of some heads, in the rows, with some tails. As those change, no entry that stays
/// is sampled again. Many tables ask first and receive afterwards, so that f gets large batches.
template <Real T>
class JoinTable {
 public:
  struct Row {
    int head;
    std::optional<T> x = {};

    bool operator==(const Row&) const = default;
  };

  /// Adds the joins that it lacks to `wanted`.
  void ask(std::vector<Row> rows, std::vector<int> tails, int place, std::vector<Join<T>>& wanted) {
    const std::vector<Index> old_rows = positions(rows, rows_),
                             old_columns = positions(tails, tails_);
    Matrix<T> table(rows.size(), tails.size());
    first_wanted_ = std::ssize(wanted);
    gaps_.clear();
    for (Index j = 0; j < table.cols(); ++j) {
      for (Index i = 0; i < table.rows(); ++i) {
        if (old_rows[i] < values_.rows() && old_columns[j] < values_.cols()) {
          table(i, j) = values_(old_rows[i], old_columns[j]);
        } else {
          gaps_.push_back(i + table.rows() * j);
          wanted.push_back({rows[i].head, tails[j], place, rows[i].x});
        }
      }
    }
    rows_ = std::move(rows);
    tails_ = std::move(tails);
    values_ = std::move(table);
  }

  /// `samples` are f at all that was wanted.
  const Matrix<T>& receive(const Vector<T>& samples) {
    for (Index k = 0; k < std::ssize(gaps_); ++k) values_(gaps_[k]) = samples[first_wanted_ + k];
    return values_;
  }

 private:
  /// Most items follow the one that they followed before, so the search starts there.
  template <class Item>
  static std::vector<Index> positions(const std::vector<Item>& items,
                                      const std::vector<Item>& among) {
    std::vector<Index> found;
    auto next = among.begin();
    for (const Item& item : items) {
      const auto place =
          next != among.end() && *next == item ? next : std::ranges::find(among, item);
      found.push_back(place - among.begin());
      if (place != among.end()) next = place + 1;
    }
    return found;
  }

  std::vector<Row> rows_;
  std::vector<int> tails_;
  Matrix<T> values_;
  std::vector<Index> gaps_;
  Index first_wanted_ = 0;
};

}  // namespace hypercheb::train
